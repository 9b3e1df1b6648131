//! Calls of built-ins. A call is checked against its row, an overload is chosen, the operands are
//! converted to what it takes, and the node is built, or whatever the overload is rewritten to.

use super::builder::{Builder, flattened, into_array, never};
use super::convert::may_fit;
use super::operators::text_of;
use super::overloads::{Bindings, suits};
use crate::builtins::collections::LEN;
use crate::builtins::ordering::{SORTED, SORTED_BY_KEYS};
use crate::builtins::{
    Builtin, Handwritten, Implementation, Overload, Passing, Pattern, Rewrite, Spelling,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Arith, Compare, Kinds, Operator, Overflow, Type};
use crate::ir::{BuiltinCall, Expr, ExprKind, Op, Stmt};
use crate::source::Span;
use crate::types::Ordered;

impl Builder<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        builtin: &'static Builtin,
        overflow: Overflow,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        if let Some(message) =
            builtin.on_null.filter(|_| builtin.overloads[0].operands.len() == args.len())
            && !self.require_non_null(&mut args, message, span)
        {
            return never(span);
        }
        if [&SORTED, &SORTED_BY_KEYS].contains(&builtin)
            && let Some(fault) = unordered_operand(&Vec::from_iter(builtin.overloads), &args)
        {
            return self.sort_without_order(fault, args, span);
        }
        let checked = self.library_operands(builtin, &mut args);
        let checked_kinds = match checked.and_then(|()| self.check_operands(builtin, &mut args)) {
            Ok(kinds) => kinds,
            Err(fault) => return self.fault(fault, args),
        };
        let Some(overload) = self.choose_overload(builtin, overflow, &args, &checked_kinds) else {
            self.discard(args);
            return self.stop("the data is nested more deeply than the limit".to_owned(), span);
        };
        if let (Pattern::Map, Some(record @ Expr { ty: Type::Record(_), .. })) =
            (overload.pattern(0), args.first())
        {
            return self.demote(record);
        }
        let given = args.first().map(|first| first.ty.clone()).unwrap_or_default();
        let bindings = Bindings::of(overload, args.iter().map(|arg| &arg.ty));
        let args = self.convert_operands(overload, &bindings, args);
        if let Implementation::Rewrite(rewrite) = overload.implementation {
            return self.rewrite(rewrite, overflow, args, span);
        }
        let call = self.builtin_call(builtin, overload, &bindings, args, span);
        match overload.result {
            Pattern::FirstAsGiven if !given.is_dyn() => self.convert(call, &given),
            _ => call,
        }
    }

    /// Records the fault of sorting what has no order. The element type may be a guess for a list
    /// that is always empty, so the emitted code fails only if there is an element.
    fn sort_without_order(&mut self, fault: Diagnostic, mut args: Vec<Expr>, span: Span) -> Expr {
        let mut list = self.require_not_none(args.remove(0));
        self.make_repeatable(&mut list);
        self.discard(args);
        let length = self.builtin(&LEN, Overflow::Wrap, vec![list.clone()], span);
        let has_elements = self.compare(Compare::Gt, length, Expr::int(0, span), span);
        let (_, stop) = self.capture_statements(|builder| builder.fault(fault, []));
        self.out.push(Stmt::If(vec![(has_elements, stop)], Vec::new()));
        list
    }

    /// Returns an error if an operand can never have a type that the built-in takes. Otherwise
    /// returns, for each operand that needs a run-time check, the kinds that pass it.
    fn check_operands(
        &mut self,
        builtin: &Builtin,
        args: &mut [Expr],
    ) -> Result<Vec<Option<Kinds>>, Diagnostic> {
        if !builtin.checks_operands {
            return Ok(vec![None; args.len()]);
        }
        // The overloads for dynamic values do the same checks at run time.
        let is_typed = |overload: &&Overload| !matches!(overload.pattern(0), Pattern::Dynamic);
        let mut candidates: Vec<&Overload> = builtin
            .overloads
            .iter()
            .filter(|overload| overload.takes_count(args.len()))
            .filter(is_typed)
            .collect();
        if let Some(fault) = unordered_operand(&candidates, args) {
            return Err(fault);
        }
        let wanted = |candidates: &[&Overload], index: usize| {
            candidates
                .iter()
                .fold(Type::Never, |ty, overload| ty.join(&overload.pattern(index).widest()))
        };
        for (index, arg) in args.iter().enumerate() {
            let wanted = wanted(&candidates, index);
            if !may_fit(&arg.ty, &wanted) {
                let fault = wrong_argument(builtin, index, args, &wanted);
                self.unavoidable_fault(fault, arg, &wanted).map_or(Ok(()), Err)?;
            }
            // Each operand narrows what the others can be: a string is searched for a string.
            candidates
                .retain(|overload| overload.pattern(index).widest().kinds().meets(arg.ty.kinds()));
        }
        let wanted: Vec<Type> = (0..args.len()).map(|index| wanted(&candidates, index)).collect();
        let is_changed = builtin.changes_in_place();
        if is_changed {
            args[0] = self.require_not_none(args[0].take());
        }
        let skipped = usize::from(is_changed);
        self.require_operands(&mut args[skipped..], |index| {
            !wanted[index + skipped].kinds().meets(Kinds::NULL)
        });
        if is_changed && self.has_declared_type(&args[0]) {
            self.conform_to_collection(&candidates, args)?;
        }
        // Two lists with a part that has no order are compared as dynamic values, as by `<`.
        let common = args.iter().fold(Type::Never, |ty, arg| ty.join(&arg.ty));
        if candidates.iter().any(|overload| matches!(overload.pattern(0), Pattern::Bounded(_)))
            && matches!(common, Type::List(_))
            && common.ordered() == Ordered::No
        {
            args.iter_mut().for_each(|arg| *arg = self.dynamic(arg.take()));
        }
        let checked_kinds = |(arg, wanted): (&Expr, &Type)| {
            let needs_check = (arg.ty.is_dyn() || arg.ty == Type::Number) && *wanted != Type::ANY;
            needs_check.then(|| arg.ty.kinds().without(Kinds::LIBRARY) & wanted.kinds())
        };
        Ok(args.iter().zip(&wanted).map(checked_kinds).collect())
    }

    /// Checks and converts the element or the key for a collection whose type is declared, and so
    /// cannot be widened to take it.
    fn conform_to_collection(
        &mut self,
        overloads: &[&Overload],
        args: &mut [Expr],
    ) -> Result<(), Diagnostic> {
        let [collection, .., last] = args else { return Ok(()) };
        let is_stored = overloads.iter().any(|overload| {
            overload.operands.iter().any(|operand| operand.passing == Passing::Own)
        });
        let (declared, what) = match &collection.ty {
            Type::List(item) if is_stored => (item, "an element of this list"),
            Type::Map(key, _) => (key, "a key of this map"),
            _ => return Ok(()),
        };
        self.misfit(last, declared, || what.to_owned(), None).map_or(Ok(()), Err)?;
        *last = self.coerce(last.take(), declared);
        Ok(())
    }

    /// Chooses the first overload that takes the operands as they are. Failing that, a built-in
    /// that checks its operands tries again with them converted.
    fn choose_overload(
        &mut self,
        builtin: &'static Builtin,
        overflow: Overflow,
        args: &[Expr],
        checked_kinds: &[Option<Kinds>],
    ) -> Option<&'static Overload> {
        let mut candidates = builtin.overloads.iter().filter(|overload| {
            overload.takes_count(args.len())
                && overload.overflow.is_none_or(|only| only == overflow)
        });
        let mut first_suiting = |types: &[Type], checked_kinds: &[Option<Kinds>]| {
            candidates.clone().find(|overload| {
                let is_comparable = overload.spelling()
                    != Spelling::Handwritten(Handwritten::Identical)
                    || !types[0].join(&types[1]).is_dyn();
                let is_taken =
                    |(index, (arg, ty)): (usize, (&Expr, &Type))| match overload.pattern(index) {
                        Pattern::Printable => self.is_printable(ty),
                        pattern => suits(pattern, arg, ty, checked_kinds[index], &types[0]),
                    };
                args.iter().zip(types).enumerate().all(is_taken)
                    && is_comparable
                    && Bindings::of(overload, types).are_within_bounds(overload)
            })
        };
        let given: Vec<Type> = args.iter().map(|arg| arg.ty.clone()).collect();
        let exact = first_suiting(&given, checked_kinds);
        if exact.is_some() || !builtin.checks_operands {
            return exact;
        }
        // The operands are converted to the types of the last overload, which is the most general.
        let last = candidates.clone().next_back()?;
        let bindings = Bindings::of(last, &given);
        let converted: Vec<Type> =
            given.iter().enumerate().map(|(index, ty)| bindings.operand(last, index, ty)).collect();
        first_suiting(&converted, &vec![None; args.len()]).or(candidates.next_back())
    }

    /// Whether a value can be printed without being made dynamic.
    fn is_printable(&mut self, ty: &Type) -> bool {
        let layers: Vec<Type> =
            self.inference.sites.chain(ty).take(8 * super::MAX_TYPE_DEPTH).cloned().collect();
        // The answer changes if an array comes to hold something else, so this body depends on it.
        layers.iter().filter_map(Type::site).for_each(|site| drop(self.held(site)));
        !layers.iter().any(|ty| matches!(ty, Type::Instance(_)))
    }

    fn convert_operands(
        &mut self,
        overload: &Overload,
        bindings: &Bindings,
        mut args: Vec<Expr>,
    ) -> Vec<Expr> {
        let site = args.first().and_then(|first| first.ty.site());
        let mut types = Vec::with_capacity(args.len());
        for (index, arg) in args.iter_mut().enumerate() {
            match (overload.pattern(index), site) {
                (Pattern::Element, Some(site)) => *arg = self.convert_for_site(site, arg.take()),
                (Pattern::K, _) => {
                    *arg = self.key(arg.take(), &bindings.operand(overload, index, &Type::Never))
                }
                _ => {}
            }
            types.push(bindings.operand(overload, index, &arg.ty));
        }
        if overload.spelling() == Spelling::Handwritten(Handwritten::Identical) {
            types = vec![types[0].join(&types[1]); 2];
        }
        // A changed operand must stay a place. Its variable has been widened instead.
        let places = usize::from(overload.passing(0) == Passing::Change);
        let values = self.coerce_all(args.split_off(places), &types[places..]);
        args.extend(values);
        args
    }

    fn builtin_call(
        &mut self,
        builtin: &'static Builtin,
        overload: &'static Overload,
        bindings: &Bindings,
        args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let first = args.first().map(|first| first.ty.clone()).unwrap_or_default();
        let element =
            first.site().map(|site| self.held(site)).or(first.inner().cloned()).unwrap_or_default();
        let ty = match overload.result {
            // An array that never holds anything has nothing to find.
            Pattern::Nullable(Pattern::Element) if element == Type::Never => {
                self.discard(args);
                return Expr::null(span);
            }
            pattern @ (Pattern::Element | Pattern::Nullable(Pattern::Element)) => {
                bindings.instantiate(pattern, &element)
            }
            pattern => bindings.instantiate(pattern, &first),
        };
        let rules = self.inference.program.rules;
        let uses_shared_data =
            rules.is_shared(&ty) || args.iter().any(|arg| rules.is_shared(&arg.ty));
        Expr::op(Op::Builtin(BuiltinCall { builtin, overload, uses_shared_data }), args, ty, span)
            .checked_if(overload.can_fail)
    }

    /// Builds the IR for an overload that is defined in terms of other operations.
    fn rewrite(
        &mut self,
        rewrite: Rewrite,
        overflow: Overflow,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        match rewrite {
            Rewrite::Identity => args[0].take(),
            Rewrite::Constant(value) => self.constant_bool(value, args, span),
            Rewrite::Operator(operator) => self.operator(operator, args, span),
            Rewrite::Power => self.operator(Operator::Arith(Arith::Pow, overflow), args, span),
            Rewrite::Negate => self.negate(overflow, args, span),
            Rewrite::Text => text_of(args, span),
            Rewrite::Write => {
                Expr::op(Op::Print { newline: false }, flattened(args), Type::Unit, span)
            }
            Rewrite::Fail => self.diverge(Op::Fail, text_of(args, span), span),
            Rewrite::Exit => self.diverge(Op::Exit, args[0].take(), span),
            Rewrite::Range => {
                if args.len() == 1 {
                    args.insert(0, Expr::int(0, span));
                }
                args.resize(3, Expr::int(1, span));
                let ty = Type::list(args[0].ty.clone());
                Expr::op(Op::Range, args, ty, span).checked()
            }
            Rewrite::GetOr => self.get_or(args, span),
            Rewrite::TypeName => self.type_name(args[0].take(), span),
            Rewrite::Chain(builtins) => builtins.iter().fold(args[0].take(), |operand, builtin| {
                self.builtin(builtin, overflow, vec![operand], span)
            }),
            Rewrite::Coerced(coercion, operator) => {
                // Each coercion looks at its operand only after the later ones have run.
                let is_text = matches!(coercion.overloads[0].result, Pattern::Str);
                let is_plain = args[0].ty.is_copy() || is_text && args[0].ty == Type::Str;
                if !is_plain
                    && (args[1].effects.has_side_effects || args[1].effects.can_fail && !is_text)
                {
                    args.iter_mut().for_each(|arg| self.spill(arg));
                }
                let operands = args
                    .into_iter()
                    .map(|arg| self.builtin(coercion, overflow, vec![arg], span))
                    .collect();
                self.operator(operator, operands, span)
            }
            Rewrite::IsNull(index) => {
                let operand = args[index].take();
                self.discard(args.split_off(index + 1).into_iter().chain(args));
                self.is_null(operand, span)
            }
            Rewrite::IsNotNull => {
                Expr::op(Op::Not, vec![self.is_null(args[0].take(), span)], Type::Bool, span)
            }
        }
    }

    /// Builds `type_of(value)`, for a type that tells all but whether the value is `None`.
    fn type_name(&mut self, mut value: Expr, span: Span) -> Expr {
        if matches!(value.ty, Type::Nullable(_)) && !value.ty.is_none() {
            self.make_repeatable(&mut value);
            let (test, present) = (self.is_none(value.clone(), span), self.not_none_by_now(value));
            let name = self.builtin(
                &crate::builtins::convert::TYPE_OF,
                Overflow::Wrap,
                vec![present],
                span,
            );
            return self.choose(
                test,
                [Expr::text("None".to_owned(), span), name].map(|name| (name, Vec::new())),
                span,
            );
        }
        let name = value
            .ty
            .as_declared()
            .map_or_else(|| value.ty.kinds().to_string(), |declared| declared.name.clone());
        self.discard([value]);
        Expr::text(name, span)
    }

    /// Ends the run with a `Fail` or an `Exit`.
    pub(super) fn diverge(&mut self, op: Op, operand: Expr, span: Span) -> Expr {
        self.out.push(Stmt::Stop(Expr::op(op, vec![operand], Type::Never, span).checked()));
        never(span)
    }

    fn operator(&mut self, operator: Operator, operands: Vec<Expr>, span: Span) -> Expr {
        let [left, right] = into_array(operands);
        match operator {
            Operator::Arith(arith, overflow) => self.arith(arith, overflow, left, right, span),
            Operator::Compare(compare) => self.compare(compare, left, right, span),
            Operator::And | Operator::Or => unreachable!("no built-in can skip an operand"),
        }
    }

    /// Builds a bool that is known from the operands' types. They are still evaluated for their
    /// effects.
    pub(super) fn constant_bool(&mut self, value: bool, operands: Vec<Expr>, span: Span) -> Expr {
        self.discard(operands);
        Expr::leaf(ExprKind::Bool(value), Type::Bool, span)
    }
}

/// The fault, if the call orders values that have no order. Those that can be made dynamic are left
/// to a run-time check, unless they are keys.
fn unordered_operand(overloads: &[&Overload], args: &[Expr]) -> Option<Diagnostic> {
    args.iter().enumerate().find_map(|(index, arg)| {
        let ty = arg.ty.without_null();
        let (ordered, is_key) =
            overloads.iter().find_map(|overload| match (overload.pattern(index), ty) {
                (Pattern::List(Pattern::AnyOf(_)), Type::List(item)) => Some((&**item, false)),
                (Pattern::KeysOf(Pattern::AnyOf(_)), Type::List(key)) => Some((&**key, true)),
                (Pattern::Bounded(_), _) => Some((ty, false)),
                _ => None,
            })?;
        let has_no_order = ordered.is_never_dynamic() && ordered.ordered() == Ordered::No
            || is_key && !may_fit(ordered, &Type::Dyn(Kinds::ORDERED));
        let help = match is_key {
            true => "a key is a number, a string, or a list or a tuple of them",
            false => "give a list and a key, as in `sorted(items, item -> item.name)`",
        };
        has_no_order.then(|| {
            Diagnostic::new(Code::TypeMismatch, arg.span, format!("`{ordered}` has no order"))
                .help(help)
        })
    })
}

fn wrong_argument(builtin: &Builtin, index: usize, args: &[Expr], wanted: &Type) -> Diagnostic {
    let (arg, name) = (&args[index], builtin.param_name(index, args.len()));
    let message =
        format!("the argument `{name}` of `{}` must be `{wanted}`, not `{}`", builtin.name, arg.ty);
    let help = if let Some(help) = super::library::argument_help(builtin, &arg.ty, wanted) {
        help.to_owned()
    } else if *wanted == Type::list(Type::Str) && arg.ty.kinds().meets(Kinds::LIST) {
        "convert each element with `str(...)` first".to_owned()
    } else if arg.ty.kinds().meets(wanted.kinds()) {
        "every element must be of that type".to_owned()
    } else {
        format!("the parameters are `{}`", builtin.signature())
    };
    Diagnostic::new(Code::TypeMismatch, arg.span, message).help(help)
}
