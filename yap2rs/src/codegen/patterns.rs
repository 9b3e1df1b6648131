//! Patterns: `match`, and tuples that are taken apart.
//!
//! In the IR, the parts of a value are read by the statements that follow it. Where such a statement
//! only starts a local, the pattern binds that local instead. Any other part gets a name of its own:
//!
//! ```text
//! IR                                  Rust
//! let parts = f()                     let (a, second) = f();
//! let a = parts.0
//! xs[0] = parts.1                     xs[0] = second;
//! ```

use super::body::Body;
use super::code::{self, Code, Form};
use super::declared::field_init;
use super::stmt::Tail;
use crate::builtins::collections::CHECK_LENGTH;
use crate::ir::{Arm, Expr, LocalId, Mode, Op, Pattern, Stmt, Type};
use crate::runtime::index::item;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How a pattern reaches the value that it is matched with.
#[derive(Clone, Copy, PartialEq)]
pub enum Matched {
    /// A value that nothing else has, so that every part can be moved.
    Temporary,
    /// A place. A part that is not moved or copied is bound with `ref`.
    Place,
    /// A reference of this form, to which a name would be bound as it is.
    Reference(Form),
    /// A reference to a `Copy` value, which the pattern can take off with `&`.
    ReferenceToCopy,
}

/// The read of a part of a value.
#[derive(Clone, Copy)]
pub struct Part<'e> {
    pub read: &'e Expr,
    /// The local that the read starts, if the pattern is free to bind it.
    pub local: Option<LocalId>,
    /// The statements after the one that has the read.
    pub rest: &'e [Stmt],
    pub is_boxed: bool,
}

/// The locals that a closure mentions, if the pattern is that of its parameter.
pub type Mentioned<'m> = Option<&'m [LocalId]>;

/// A tuple has no more than this many parts, even counting those of the tuples in it.
const MAX_PART_READS: usize = 2000;

/// Finds the read that passes the test, among the statements that take a value apart.
pub fn find_part<'e>(stmts: &'e [Stmt], is_part: &dyn Fn(&Expr) -> bool) -> Option<Part<'e>> {
    // A name is in scope from its pattern on, so it must not overtake a statement that may mention
    // another local of that name.
    let mut is_leading = true;
    for (index, stmt) in stmts.iter().enumerate().take(MAX_PART_READS) {
        let mut found = None;
        stmt.exprs().for_each(|expr| {
            expr.walk(&mut |node| found = found.or(is_part(node).then_some(node)))
        });
        if let Some(read) = found {
            let local = match stmt {
                Stmt::Let(local, value)
                    if is_leading && std::ptr::eq(without_borrow(value), read) =>
                {
                    Some(*local)
                }
                _ => None,
            };
            return Some(Part { read, local, rest: &stmts[index + 1..], is_boxed: false });
        }
        is_leading &= match stmt {
            Stmt::Let(_, value) | Stmt::Assign(_, value) => {
                let part = without_borrow(value);
                part.base().is_some_and(Expr::is_plain_part)
                    && part.args()[1..].iter().all(Expr::is_literal)
            }
            _ => matches!(stmt, Stmt::Declare(_)),
        };
    }
    None
}

pub fn without_borrow(value: &Expr) -> &Expr {
    value.operands_of(&Op::BorrowMut).map_or(value, |place| &place[0])
}

impl Body<'_, '_> {
    /// The pattern for a part, or `None` if nothing needs the part.
    pub(super) fn part_pattern(
        &mut self,
        part: Part<'_>,
        matched: Matched,
        mentioned: Mentioned<'_>,
    ) -> Option<TokenStream> {
        let (function, is_copy) = (self.function, part.read.ty.is_copy());
        let local = part.local.filter(|&local| function[local].usage.shared_by.is_none());
        let matched = match matched {
            Matched::Place if is_copy || part.read.moves() => Matched::Temporary,
            _ => matched,
        };
        if let Some(local) = local
            && self.can_bind(local, matched, part.is_boxed, mentioned)
        {
            self.in_patterns.insert(local);
            self.boxed_locals.extend(part.is_boxed.then_some(local));
            return self.local_pattern(local, matched, part.rest, mentioned);
        }
        let wanted = part.read.last_name(&function.locals, &self.generator.program.types);
        let name = local.map(|local| self.name(local)).unwrap_or_else(|| self.fresh_name(wanted));
        let (pattern, form) = match matched {
            Matched::Temporary => (quote!(#name), Form::Owned),
            Matched::Place => (quote!(ref #name), Form::Ref),
            Matched::Reference(form) => (quote!(#name), form),
            Matched::ReferenceToCopy => (quote!(&#name), Form::Owned),
        };
        self.substitute(part.read, Code::new(quote!(#name), form).in_box(part.is_boxed));
        Some(pattern)
    }

    /// Whether the local can do with what a pattern gives it.
    fn can_bind(
        &self,
        local: LocalId,
        matched: Matched,
        is_boxed: bool,
        mentioned: Mentioned<'_>,
    ) -> bool {
        let crate::ir::Local { usage, ty, .. } = &self.function[local];
        let is_value = matches!(matched, Matched::Temporary | Matched::ReferenceToCopy);
        match usage.mode {
            _ if !usage.is_read && !usage.is_mutable || mentioned.is_some() => true,
            Mode::BorrowedMut => !is_value,
            _ if usage.is_mutable => {
                let can_keep_box = !is_boxed || self.mentions_of(local).is_written_only_in_fields();
                is_value && can_keep_box && (usage.mode == Mode::Owned || ty.is_copy())
            }
            mode => is_value || mode == Mode::Borrowed,
        }
    }

    /// The pattern that binds a local, or its parts if `rest` takes it apart. It is `None` if
    /// nothing reads the local.
    pub(super) fn local_pattern(
        &mut self,
        local: LocalId,
        matched: Matched,
        rest: &[Stmt],
        mentioned: Mentioned<'_>,
    ) -> Option<TokenStream> {
        let function = self.function;
        let (prefix, inside) = match matched {
            Matched::ReferenceToCopy => (quote!(&), Matched::Temporary),
            Matched::Place if !function[local].is_unpacked => {
                (quote!(ref), Matched::Reference(Form::Ref))
            }
            _ => (TokenStream::new(), matched),
        };
        if let (Type::Tuple(parts), true) = (&function[local].ty, function[local].is_unpacked) {
            let tuple = self.tuple_pattern(local, &vec![inside; parts.len()], rest, mentioned);
            return Some(quote!(#prefix #tuple));
        }
        self.forms[local.0] =
            if let Matched::Reference(form) = inside { form } else { Form::Place };
        let is_needed = mentioned.map_or(
            function[local].usage.is_read || function[local].usage.is_mutable,
            |mentioned| mentioned.contains(&local),
        );
        let name = self.pattern(local);
        // `&mut x` would be the pattern for a mutable reference.
        let is_ambiguous = matched == Matched::ReferenceToCopy && function[local].usage.is_mutable;
        is_needed.then(|| if is_ambiguous { quote!(&(#name)) } else { quote!(#prefix #name) })
    }

    /// The pattern for the tuple in `whole`, whose parts `stmts` read and are each reached as given.
    pub(super) fn tuple_pattern(
        &mut self,
        whole: LocalId,
        parts: &[Matched],
        stmts: &[Stmt],
        mentioned: Mentioned<'_>,
    ) -> TokenStream {
        let part = |(index, matched): (usize, &Matched)| {
            let read = find_part(stmts, &|node| {
                node.operands_of(&Op::Field(index))
                    .is_some_and(|base| base[0].as_local() == Some(whole))
            });
            read.and_then(|part| self.part_pattern(part, *matched, mentioned))
                .unwrap_or_else(|| quote!(_))
        };
        let parts: Vec<TokenStream> = parts.iter().enumerate().map(part).collect();
        quote!((#(#parts),*))
    }

    /// Translates the `Let` of a tuple that the statements after it take apart. Returns the code,
    /// and how many of those it stands for as well.
    pub(super) fn unpacking(
        &mut self,
        whole: LocalId,
        value: &Expr,
        rest: &[Stmt],
    ) -> (TokenStream, usize) {
        let (function, count) = (self.function, value.ty.parts().count());
        let is_owned = function[whole].usage.mode == Mode::Owned;
        let target = |(index, stmt): (usize, &Stmt)| match stmt {
            Stmt::Assign(local, part)
                if part.as_field_path() == Some((whole, vec![index]))
                    && function[*local].usage.mode == Mode::Owned =>
            {
                Some(*local)
            }
            _ => None,
        };
        let targets: Option<Vec<LocalId>> = rest
            .get(..count)
            .filter(|_| is_owned)
            .and_then(|stmts| stmts.iter().enumerate().map(target).collect());
        if let Some(targets) = targets {
            let (value, targets): (_, Vec<Code>) = (
                self.value(value),
                targets.into_iter().map(|local| self.local(local, false)).collect(),
            );
            return (quote!((#(#targets),*) = #value;), count);
        }
        let (value, matched) = match is_owned || value.ty.is_copy() {
            true => (self.owned(value, true), Matched::Temporary),
            false => (self.expr(value).reference(), Matched::Reference(Form::Ref)),
        };
        let pattern = self.local_pattern(whole, matched, rest, None);
        (quote!(let #pattern = #value;), 0)
    }

    /// Translates the check that a list has `count` elements, as the pattern for the statements that
    /// then read them.
    pub(super) fn list_unpacking(&mut self, check: &Expr, rest: &[Stmt]) -> Option<TokenStream> {
        let [list, count] = check.args_of(&CHECK_LENGTH)? else { return None };
        let (whole, item) = (list.as_local()?, list.ty.inner()?);
        if self.function[whole].usage.shared_by.is_some() {
            return None;
        }
        let (prefix, matched) = match (self.holds_substrings(list), item.is_copy()) {
            (true, _) => (quote!(&), Matched::Reference(Form::Slice)),
            (false, true) => (quote!(&), Matched::Temporary),
            (false, false) => (TokenStream::new(), Matched::Reference(Form::Ref)),
        };
        let list = self.expr(list).argument();
        let elements = self.try_call(item::unpack, [list], check);
        let part = |index: i64| {
            let is_read = |node: &Expr| matches!(node.operands_of(&Op::Item), Some([list, at]) if list.as_local() == Some(whole) && at.as_int() == Some(index));
            find_part(rest, &is_read)
                .and_then(|part| self.part_pattern(part, matched, None))
                .unwrap_or_else(|| quote!(_))
        };
        let parts: Vec<TokenStream> = (0..count.as_int()?).map(part).collect();
        Some(quote!(let #prefix [#(#parts),*] = #elements;))
    }

    pub(super) fn match_statement(
        &mut self,
        subject: &Expr,
        arms: &[Arm],
        tail: Tail,
    ) -> TokenStream {
        let program = self.generator.program;
        let fields: Vec<Vec<(usize, Part<'_>)>> =
            arms.iter().map(|arm| self.field_reads(subject, arm)).collect();
        let reads = || {
            fields
                .iter()
                .flatten()
                .filter(|(_, part)| {
                    part.local.is_none_or(|local| self.function[local].usage.is_read)
                })
                .map(|(_, part)| part.read)
        };
        let (has_moves, are_copies, has_reads) = (
            reads().any(Expr::moves),
            reads().all(|read| read.ty.is_copy()),
            reads().next().is_some(),
        );
        let code = self.expr(subject);
        let (code, matched) = match (&subject.ty, code.form) {
            (ty, _) if ty.is_copy() => (code.value(ty, program), Matched::Temporary),
            (ty @ (Type::Str | Type::Nullable(_)), _) => {
                let code = code.borrowed(ty, program);
                let form = if code.form == Form::OptionSlice { Form::Slice } else { Form::Ref };
                (code, Matched::Reference(form))
            }
            (_, Form::Owned) => (code.operand(), Matched::Temporary),
            (_, Form::Ref) if !has_reads => (code.reference(), Matched::Reference(Form::Ref)),
            _ if has_moves || are_copies => (code.place(), Matched::Place),
            _ => (code.reference(), Matched::Reference(Form::Ref)),
        };
        let code = code.before_block();
        let mut out = TokenStream::new();
        for (arm, fields) in arms.iter().zip(fields) {
            let patterns: Vec<TokenStream> = arm
                .patterns
                .iter()
                .map(|pattern| self.arm_pattern(pattern, &subject.ty, &fields, matched))
                .collect();
            let pattern = if patterns.is_empty() {
                self.rest_pattern(subject, &arm.body, matched)
            } else {
                quote!(#(#patterns)|*)
            };
            let outer_cases = self.matched_cases.len();
            for pattern in &arm.patterns {
                if let (Pattern::Case(case), Some(layout)) =
                    (pattern, program.declared(&subject.ty))
                {
                    self.matched_cases.push((layout.definition.declared.id, *case));
                }
            }
            let body = self.block(&arm.body, tail);
            self.matched_cases.truncate(outer_cases);
            out.extend(quote!(#pattern => { #body }));
        }
        quote!(match #code { #out })
    }

    /// The fields of the subject that an arm reads, each with its index.
    fn field_reads<'e>(&self, subject: &Expr, arm: &'e Arm) -> Vec<(usize, Part<'e>)> {
        let (Some(layout), [Pattern::Case(case)]) =
            (self.generator.program.declared(&subject.ty), arm.patterns.as_slice())
        else {
            return Vec::new();
        };
        let count = layout.definition.cases[*case].fields.len();
        // Each field takes one statement, and perhaps a declaration and some to set an `inout` variable.
        let start = &arm.body[..arm.body.len().min(4 * count)];
        let read = |field: usize| {
            let is_read = |node: &Expr| {
                node.operands_of(&Op::CaseField { case: *case, field })
                    .is_some_and(|base| base[0].is_same_as(subject))
            };
            Some((
                field,
                Part {
                    is_boxed: layout.boxed_fields.contains(&(*case, field)),
                    ..find_part(start, &is_read)?
                },
            ))
        };
        (0..count).filter_map(read).collect()
    }

    fn arm_pattern(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        fields: &[(usize, Part<'_>)],
        matched: Matched,
    ) -> TokenStream {
        let present = match (pattern, self.generator.program.declared(ty)) {
            (Pattern::None, _) => return quote!(None),
            (Pattern::Int(value), _) => code::int(*value, false).into_token_stream(),
            (Pattern::Str(text), _) => quote!(#text),
            (Pattern::Bool(value), _) => quote!(#value),
            (Pattern::Case(_), None) => unreachable!("only an enum has cases"),
            (Pattern::Case(case), Some(layout)) => {
                let declared = &layout.definition.declared;
                let (path, names) = (
                    self.generator.case_path(declared, *case),
                    self.generator.names.declared[declared.id.0].fields[*case].clone(),
                );
                if layout.definition.cases[*case].is_tuple() {
                    let field = |index: usize| {
                        let part = fields.iter().find(|(field, _)| *field == index);
                        part.and_then(|(_, part)| self.part_pattern(*part, matched, None))
                            .unwrap_or_else(|| quote!(_))
                    };
                    let fields: Vec<TokenStream> = (0..names.len()).map(field).collect();
                    let case = quote!(#path(#(#fields),*));
                    return if let Type::Nullable(_) = ty { quote!(Some(#case)) } else { case };
                }
                let field = |(field, part): &(usize, Part<'_>)| {
                    Some(field_init(&names[*field], self.part_pattern(*part, matched, None)?))
                };
                let mut fields: Vec<TokenStream> = fields.iter().filter_map(field).collect();
                fields.extend((fields.len() < names.len()).then(|| quote!(..)));
                if names.is_empty() { path } else { quote!(#path { #(#fields),* }) }
            }
        };
        if let Type::Nullable(_) = ty { quote!(Some(#present)) } else { present }
    }

    /// The pattern of the arm for all other values. After an arm for `None`, it can name the value.
    fn rest_pattern(&mut self, subject: &Expr, body: &[Stmt], matched: Matched) -> TokenStream {
        let is_value =
            |node: &Expr| node.narrowed_value().is_some_and(|value| value.is_same_as(subject));
        let part = find_part(&body[..body.len().min(1)], &is_value).filter(|part| {
            part.local.is_some_and(|local| self.function[local].usage.mode != Mode::BorrowedMut)
                && !part.read.moves()
        });
        part.and_then(|part| self.part_pattern(part, matched, None))
            .map_or_else(|| quote!(_), |name| quote!(Some(#name)))
    }
}
