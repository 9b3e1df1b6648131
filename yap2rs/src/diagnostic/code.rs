//! The stable code of each kind of diagnostic. `errors.md` explains them.

use super::Severity;

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }
    };
}

codes! {
    Tab = "E0001",
    Indentation = "E0002",
    Unterminated = "E0003",
    InvalidToken = "E0004",
    UnexpectedToken = "E0005",
    UnknownStatement = "E0006",
    UndefinedVariable = "E0007",
    DivisionByZero = "E0008",
    TypeMismatch = "E0009",
    InvalidCondition = "E0010",
    BadLiteral = "E0011",
    Encoding = "E0012",
    Limit = "E0013",
    UnknownFunction = "E0014",
    ArgumentCount = "E0015",
    Misplaced = "E0016",
    Duplicate = "E0017",
    Import = "E0018",
    NoValue = "E0019",
    UnknownType = "E0020",
    BadTarget = "E0021",
    Embedding = "E0022",
    Unsupported = "E0023",
    BadOption = "E0024",
    BadDeclaration = "E0025",
    UnknownMember = "E0026",
    BadPattern = "E0027",
    MissingCase = "E0028",
    NeverDynamic = "E0029",
    Overlap = "E0030",
    Cycle = "E0031",
    BadRegex = "E0032",
    Precedence = "W0001",
    UnusedVariable = "W0002",
    UnusedFunction = "W0003",
    Unreachable = "W0004",
    Spaces = "W0005",
    PointerToInteger = "W0006",
    Pragma = "W0007",
    ContradictedBuiltIn = "W0008",
    LoneCarriageReturn = "W0009",
    FitsOnlyWhenEmpty = "W0010",
    MaybeNone = "W0011",
    ChangedParameter = "W0012",
    ChangedLoopVariable = "W0013",
    ChangedCopy = "W0014",
    CommentAsDivision = "W0015",
    DroppedResult = "W0016",
    EscapeInString = "W0017",
    HoleInString = "W0018",
    TruncatedQuotient = "W0019",
    VariableAsKey = "W0020",
    NegativeIndex = "W0021",
    DateAsSubtraction = "W0022",
    EndlessLoop = "W0023",
    RenamedExport = "W0024",
    RefusedLiteral = "W0025",
}

impl Code {
    /// Whether the fault is a statement that fails when it is reached, rather than a bad program.
    pub fn can_wait_for_run_time(self) -> bool {
        use Code::*;
        matches!(
            self,
            UndefinedVariable
                | DivisionByZero
                | TypeMismatch
                | InvalidCondition
                | UnknownFunction
                | ArgumentCount
                | NoValue
                | BadTarget
                | UnknownMember
        )
    }

    pub fn severity(self) -> Severity {
        if self.as_str().starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}
