//! Input, output, files and the end of the run. The evaluator asks its [`World`] for each.

use super::Implementation::Rewrite;
use super::Pattern::{self, Bool, Int, Nothing, Str};
use super::Rewrite::{Chain, Exit, Fail, Write};
use super::convert::STR;
use super::evaluate::function;
use super::{Builtin, Effect, World, borrow, overload, rows};

/// A run-time function, which the evaluator replaces with the method of [`World`] of that name.
macro_rules! through_world {
    ($name:ident) => {
        function!($name, evaluated_by<dyn World>::$name)
    };
}

rows! {
    /// Prints with no newline.
    WRITE = Builtin::new("write", &["value"], &[
        overload(&[borrow(Pattern::ANYTHING)], Nothing, Rewrite(Write)),
    ]).effect(Effect::Output);

    /// Whether standard input has another line.
    HAS_INPUT = Builtin::new("has_input", &[], &[
        overload(&[], Bool, through_world!(has_input)).fallible(),
    ]).effect(Effect::Io);

    /// The next line of standard input, without its ending. Reading past the end is an error.
    INPUT = Builtin::new("input", &[], &[
        overload(&[], Str, through_world!(input)).fallible(),
    ]).effect(Effect::Io);

    /// The rest of standard input, with its line ends.
    READ_INPUT = Builtin::new("read_input", &[], &[
        overload(&[], Str, through_world!(read_input)).fallible(),
    ]).effect(Effect::Io);

    /// Prints a line on standard error.
    PRINT_ERROR = Builtin::new("print_error", &["value"], &[
        overload(&[borrow(Str)], Nothing, through_world!(print_error)),
        overload(&[borrow(Pattern::ANYTHING)], Nothing, Rewrite(Chain(&[&STR, &PRINT_ERROR]))),
    ]).effect(Effect::Io);

    /// The value of an environment variable, or `None` if it is not set.
    ENV = Builtin::new("env", &["name"], &[
        overload(&[borrow(Str)], Pattern::Nullable(&Str), through_world!(env)).fallible(),
    ]).effect(Effect::Io);

    /// The command-line arguments, without the program's name.
    ARGS = Builtin::new("args", &[], &[
        overload(&[], Pattern::STRINGS, through_world!(args)).fallible(),
    ]).effect(Effect::Io);

    /// The text of a UTF-8 or UTF-16 file, without its byte-order mark.
    READ_FILE = Builtin::new("read_file", &["path"], &[
        overload(&[borrow(Str)], Str, through_world!(read_file)).fallible(),
    ]).effect(Effect::Io);

    /// Creates or replaces a file.
    WRITE_FILE = Builtin::new("write_file", &["path", "text"], &[
        overload(&[borrow(Str), borrow(Str)], Nothing, through_world!(write_file)).fallible(),
    ]).effect(Effect::Io);

    /// Adds to a file, creating it if need be.
    APPEND_FILE = Builtin::new("append_file", &["path", "text"], &[
        overload(&[borrow(Str), borrow(Str)], Nothing, through_world!(append_file)).fallible(),
    ]).effect(Effect::Io);

    /// Whether the path exists.
    FILE_EXISTS = Builtin::new("file_exists", &["path"], &[
        overload(&[borrow(Str)], Bool, through_world!(file_exists)),
    ]).effect(Effect::Io);

    /// Ends the program with a status from 0 to 255. Embedded code cannot call it.
    EXIT = Builtin::new("exit", &["status"], &[
        overload(&[borrow(Int)], Nothing, Rewrite(Exit)),
    ]).effect(Effect::Diverges);

    /// Raises a run-time error.
    FAIL = Builtin::new("fail", &["message"], &[
        overload(&[borrow(Pattern::ANYTHING)], Nothing, Rewrite(Fail)),
    ]).effect(Effect::Diverges);
}
