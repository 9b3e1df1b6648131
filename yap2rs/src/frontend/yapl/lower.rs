//! The second pass: lays out stack frames, and lowers functions and the program's entry point.
//!
//! [`super::places`] describes the memory, and [`super::stmt`] the lowering of `goto`.

use super::ast::{Expr, Stmt};
use super::builtins;
use super::operations as op;
use super::symbols::{Program, Storage};
use super::types::Type;
use crate::builtins::Builtin;
use crate::diagnostic::Code;
use crate::frontend::common::closure_conversion::{NestedFunction, ProgramBuilder, TOP_LEVEL};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::integers::{arithmetic, literal};
use crate::frontend::common::variables;
use crate::frontend::common::{call_builtin, eval, expr, runtime_error};
use crate::hir::{self, Block, ConstantId, FunctionId, Rules, StmtKind, VarId, Width};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet, HashMap};

const RULES: Rules = Rules {
    recursion_limit: 10_000,
    counts_all_calls: true,
    dynamic: hir::Dynamic::Object,
    builtin_named: |_| None,
    reports_faults: false,
    is_typed: true,
};

/// The part of the stack that a call of a function takes.
#[derive(Clone, Default)]
pub struct Frame {
    pub is_defined: bool,
    pub size: u32,
    /// Whether the function, or any that it calls, has locals in memory.
    pub needs_frame_pointer: bool,
}

pub struct Lowering<'a> {
    pub program: &'a mut Program,
    /// Whether the first pass is using this to evaluate a constant expression. Any HIR is then
    /// thrown away.
    pub is_constant_required: bool,
    pub builder: ProgramBuilder,
    pub frames: Vec<Frame>,
    /// The strings that are only printed, and so need not be in memory.
    pub inlined_strings: BTreeSet<usize>,
    /// The variable for the memory, once anything uses it.
    memory: Option<VarId>,
    /// The functions whose own statements use the memory.
    memory_users: BTreeSet<usize>,
    /// The variable for each symbol. For a local in memory, it holds the address.
    vars: BTreeMap<usize, VarId>,
    offsets: HashMap<usize, u32>,
    constants: Vec<hir::Constant>,
    constant_ids: HashMap<usize, ConstantId>,
    /// The constant for each struct and offset of a field.
    field_ids: HashMap<(usize, u32), ConstantId>,
    pub function: FunctionId,
    pub unit: usize,
    /// The variable that holds the address of the current function's locals.
    pub frame: Option<VarId>,
    /// The current function's labels, and the variable that says which one to go to.
    pub labels: HashMap<String, i64>,
    pub label: Option<VarId>,
}

pub fn program(program: &mut Program) -> Parsed<hir::Program> {
    let warnings = builtins::NAMES.map(|name| builtins::conflicting_extern(program, name));
    program.warnings.extend(warnings.into_iter().flatten());
    let mut lowering = Lowering { is_constant_required: false, ..Lowering::for_constants(program) };
    lowering.lay_out_frames();
    for id in 0..lowering.frames.len() {
        if let Some(body) = lowering.program.functions[id].body.take() {
            lowering.define(id, &body)?;
        }
    }
    let body = lowering.entry_point()?;
    Ok(hir::Program {
        constants: lowering.constants,
        ..lowering.builder.finish(NestedFunction { body, ..NestedFunction::default() }, RULES)
    })
}

impl<'a> Lowering<'a> {
    pub fn for_constants(program: &'a mut Program) -> Self {
        let (builder, frames, inlined_strings, vars, offsets, constants, constant_ids, labels) =
            Default::default();
        let (memory, frame, label) = (None, None, None);
        Self {
            program,
            is_constant_required: true,
            builder,
            frames,
            inlined_strings,
            memory,
            memory_users: BTreeSet::new(),
            vars,
            offsets,
            constants,
            constant_ids,
            field_ids: HashMap::new(),
            function: TOP_LEVEL,
            unit: 0,
            frame,
            labels,
            label,
        }
    }

    /// Gives each local in memory its offset, and finds the functions that need a frame pointer.
    fn lay_out_frames(&mut self) {
        let Program { functions, symbols, structs, .. } = &*self.program;
        let mut callers = vec![Vec::new(); functions.len()];
        for (id, function) in functions.iter().enumerate() {
            let mut size: u32 = 0;
            for &local in function.locals.iter().filter(|&&local| symbols[local].is_in_memory) {
                size = size.next_multiple_of(symbols[local].ty.alignment(structs));
                self.offsets.insert(local, size);
                size = (size + symbols[local].ty.size(structs)).min(1 << 20);
            }
            self.builder.new_function();
            self.frames.push(Frame {
                is_defined: function.body.is_some(),
                size: size.next_multiple_of(4),
                needs_frame_pointer: false,
            });
            function
                .calls
                .iter()
                .filter_map(|name| self.program.function(function.unit, name))
                .for_each(|callee| callers[callee].push(id));
        }
        let mut pending: Vec<usize> =
            (0..functions.len()).filter(|&id| self.frames[id].size > 0).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self.frames[id].needs_frame_pointer, true) {
                pending.extend(&callers[id]);
            }
        }
    }

    pub fn variable(&mut self, id: usize) -> VarId {
        let symbol = &self.program.symbols[id];
        *self.vars.entry(id).or_insert_with(|| match symbol.storage {
            Storage::Local if symbol.is_in_memory => {
                self.builder.new_var(&format!("{}_at", symbol.name), self.function)
            }
            Storage::Local => self.builder.new_var(&symbol.name, self.function),
            Storage::Static(_) | Storage::None => self.builder.new_var(&symbol.name, TOP_LEVEL),
        })
    }

    /// A Rust constant for the value of a named constant, or for the address of static data.
    pub fn named_constant(&mut self, id: usize, value: i64, width: Width, span: Span) -> hir::Expr {
        let symbol = &self.program.symbols[id];
        let id = *self.constant_ids.entry(id).or_insert_with(|| {
            let words = || {
                symbol
                    .values
                    .iter()
                    .map(|&byte| char::from(byte as u8))
                    .filter(|c| c.is_ascii_alphanumeric() || *c == ' ')
                    .take(20)
            };
            let name = if symbol.name.is_empty() {
                format!("text {}", words().collect::<String>())
            } else {
                symbol.name.clone()
            };
            let item = hir::Item { name, span: symbol.span, ..hir::Item::default() };
            self.constants.push(hir::Constant::plain(item, literal(value, width, span)));
            ConstantId(self.constants.len() - 1)
        });
        expr(hir::ExprKind::Constant(id), span)
    }

    /// A Rust constant, such as `NODE_NEXT`, for where a field lies in its struct.
    pub fn field_offset(
        &mut self,
        record: usize,
        field: &str,
        offset: u32,
        span: Span,
    ) -> hir::Expr {
        let name = format!("{} {field}", self.program.structs[record].name);
        let id = *self.field_ids.entry((record, offset)).or_insert_with(|| {
            let item = hir::Item { name, span, ..hir::Item::default() };
            let value = literal((offset & 0xffff).into(), Width::U16, span);
            self.constants.push(hir::Constant::plain(item, value));
            ConstantId(self.constants.len() - 1)
        });
        expr(hir::ExprKind::Constant(id), span)
    }

    pub fn memory_operation(
        &mut self,
        operation: &'static Builtin,
        operands: Vec<hir::Expr>,
        span: Span,
    ) -> hir::Expr {
        let memory = *self.memory.get_or_insert_with(|| self.builder.new_var("memory'", TOP_LEVEL));
        self.memory_users.insert(self.function.0);
        call_builtin(
            operation,
            [variables::read(memory, span)].into_iter().chain(operands).collect(),
            span,
        )
    }

    /// Sets up the static data, and calls `Main`.
    fn entry_point(&mut self) -> Parsed<Block> {
        let (mut body, span) = (Block::new(), self.program.start);
        (self.function, self.frame) = (TOP_LEVEL, None);
        let main = ["Main", "main"].iter().find_map(|name| {
            self.program.function(0, name).filter(|&id| self.frames[id].is_defined)
        });
        let memory = self.memory.filter(|_| main.is_some_and(|main| self.reaches_memory(main)));
        // Static data can hold the address of other static data, so all of it is set if any is used.
        for id in 0..self.program.symbols.len() {
            let symbol = &self.program.symbols[id];
            match (symbol.storage, self.vars.get(&id), symbol.ty.width()) {
                (Storage::Static(_), Some(&var), Some(width)) => body.push(variables::declare(
                    var,
                    literal(symbol.values.first().copied().unwrap_or(0), width, symbol.span),
                )),
                (Storage::Static(address), ..)
                    if memory.is_some()
                        && symbol.is_in_memory
                        && !self.inlined_strings.contains(&id) =>
                {
                    let address = self.named_constant(id, address.into(), Width::U16, span);
                    body.extend(self.initialise(id, address));
                }
                _ => {}
            }
        }
        body.splice(
            ..0,
            memory.map(|memory| {
                variables::declare(memory, call_builtin(&op::NEW_MEMORY, Vec::new(), span))
            }),
        );
        body.push(eval(match main.map(|id| (id, &self.program.functions[id])) {
            Some((_, main)) if !main.param_types.is_empty() => {
                return fault(
                    Code::ArgumentCount,
                    main.span,
                    "the main function takes no parameters",
                    "remove them",
                );
            }
            Some((id, main)) => self.invoke(id, Vec::new(), main.span),
            None => runtime_error("the program has no `Main`", Vec::new(), span),
        }));
        Ok(body)
    }

    /// Whether the function uses the memory, itself or through the functions that it calls.
    fn reaches_memory(&self, function: usize) -> bool {
        let (mut reached, mut pending) = (BTreeSet::from([function]), vec![function]);
        while let Some(id) = pending.pop() {
            let caller = &self.program.functions[id];
            let callees =
                caller.calls.iter().filter_map(|name| self.program.function(caller.unit, name));
            pending.extend(callees.filter(|&callee| reached.insert(callee)));
        }
        !reached.is_disjoint(&self.memory_users)
    }

    /// Puts a symbol's constant values, if it has any, into zeroed memory.
    fn initialise(&mut self, id: usize, address: hir::Expr) -> Option<hir::Stmt> {
        let (symbol, span) = (&self.program.symbols[id], address.span);
        let item = if let Type::Array(item, _) = &symbol.ty { item } else { &symbol.ty };
        let mut bytes: Vec<u8> = symbol
            .values
            .iter()
            .flat_map(|value| {
                value.to_le_bytes().into_iter().take(item.size(&self.program.structs) as usize)
            })
            .collect();
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0)? + 1);
        let (operation, contents) = match String::from_utf8(bytes.clone()) {
            Ok(text)
                if item.width() == Some(Width::U8)
                    && text.chars().all(|c| !c.is_control() || c.is_whitespace()) =>
            {
                (&op::PLACE_TEXT, hir::ExprKind::Str(text))
            }
            _ => (
                &op::PLACE_BYTES,
                hir::ExprKind::List(
                    bytes.into_iter().map(|byte| literal(byte.into(), Width::U8, span)).collect(),
                ),
            ),
        };
        Some(eval(self.memory_operation(operation, vec![address, expr(contents, span)], span)))
    }

    fn define(&mut self, id: usize, stmts: &[Stmt]) -> Parsed<()> {
        let function = &self.program.functions[id];
        let item = hir::Item {
            name: function.name.clone(),
            span: function.span,
            comments: function.comments.clone(),
            ..hir::Item::default()
        };
        let (result, own) =
            (function.result.width(), function.locals[..function.param_types.len()].to_vec());
        (self.function, self.unit) = (FunctionId(id), function.unit);
        self.frame = self.frames[id]
            .needs_frame_pointer
            .then(|| self.builder.new_var("frame'", self.function));
        let (mut params, mut body) = (Vec::new(), Block::new());
        for param in own {
            let symbol = &self.program.symbols[param];
            if symbol.is_in_memory {
                let passed = self.builder.new_var(&symbol.name, self.function);
                body.push(self.declare_address(param));
                let place = self.symbol(param, item.span)?;
                body.push(self.write(place, variables::read(passed, item.span), item.span)?);
                params.push(passed);
            } else {
                params.push(self.variable(param));
            }
        }
        let end = hir::Stmt {
            kind: StmtKind::Return(result.map(|width| literal(0, width, item.span))),
            span: item.span,
        };
        self.function_body(stmts, end, &mut body)?;
        params.extend(self.frame);
        self.builder.define(self.function, NestedFunction { item, params, body });
        Ok(())
    }

    /// Sets the variable that holds the address of a local in memory.
    fn declare_address(&mut self, id: usize) -> hir::Stmt {
        let span = self.program.symbols[id].span;
        let frame = self
            .frame
            .map_or_else(|| literal(0, Width::U16, span), |frame| variables::read(frame, span));
        let address = match self.offsets[&id] {
            0 => frame,
            offset => arithmetic(
                "+",
                frame,
                literal(Width::U16.wrap(offset.into()), Width::U16, span),
                Width::U16,
                span,
            ),
        };
        variables::declare(self.variable(id), address)
    }

    pub(super) fn declare(
        &mut self,
        id: usize,
        value: Option<&Expr>,
        mentions_itself: bool,
        out: &mut Block,
    ) -> Parsed<()> {
        let (var, symbol) = (self.variable(id), &self.program.symbols[id]);
        let (span, size) = (symbol.span, symbol.ty.size(&self.program.structs));
        if let Some(width) = symbol.ty.width().filter(|_| !symbol.is_in_memory) {
            out.push(variables::declare(var, literal(0, width, span.after())));
        } else {
            out.push(self.declare_address(id));
            if value.is_none() || mentions_itself {
                out.push(eval(self.memory_operation(
                    &op::ZERO,
                    vec![
                        variables::read(var, span),
                        literal(size.min(65535).into(), Width::U16, span),
                    ],
                    span,
                )));
            }
            out.extend(self.initialise(id, variables::read(var, span)));
        }
        let Some(value) = value else { return Ok(()) };
        self.symbol(id, span)
            .and_then(|place| self.store(place, value, false, value.span, out))
            .map(drop)
    }
}
