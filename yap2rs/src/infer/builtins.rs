//! The types of the built-in functions.

use super::bounded;
use super::builder::{Builder, exactly, flattened, never};
use super::convert::may_fit;
use super::operators::{key_type, text_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Arith, Builtin, Kinds, Overflow, Type};
use crate::ir::{Expr, Op, Stmt};
use crate::source::Span;

/// The types that a built-in takes its operands in, the type it gives, and whether it can fail.
type Signature = (Vec<Type>, Type, bool);

impl Builder<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        overflow: Overflow,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        if let (Builtin::Range, Some(ty @ Type::Sized(_))) =
            (builtin, args.first().map(|start| start.ty.clone()))
        {
            args.push(Expr::int(1, span));
            return Expr::op(Op::builtin(builtin), args, Type::list(ty), span);
        } else if let Some(fault) = self.bad_argument(builtin, &args) {
            return self.fault(fault, args);
        }
        match builtin {
            Builtin::Str => return text_of(args, span),
            Builtin::Write => {
                return Expr::op(Op::Print { newline: false }, flattened(args), Type::Unit, span);
            }
            Builtin::Fail | Builtin::Exit => {
                let args = if builtin == Builtin::Fail {
                    vec![text_of(args, span)]
                } else {
                    self.conform_all(args, &[Type::Int])
                };
                self.out.push(Stmt::Stop(
                    Expr::op(Op::builtin(builtin), args, Type::Never, span).checked(),
                ));
                return never(span);
            }
            Builtin::Repeat => {}
            _ if args.first().is_some_and(|first| matches!(first.ty, Type::Record(_))) => {
                return self.demote(&args[0]);
            }
            Builtin::Get => return self.get(args, span),
            Builtin::Contains | Builtin::Remove if matches!(args[0].ty, Type::Map(..)) => {
                return self.keyed(builtin, args, span);
            }
            Builtin::Pow => {
                let [base, exponent] = exactly(args);
                return self.arith(Arith::Pow, overflow, base, exponent, span);
            }
            Builtin::Min | Builtin::Max => {
                let [a, b] = exactly(args);
                let (args, ty) = self.same_number(a, b);
                return Expr::op(Op::builtin(builtin), args.into(), ty, span);
            }
            Builtin::Float if args[0].ty.kinds().is_within(Kinds::NUMBER) => {
                return self.conform(args[0].take(), &Type::Float);
            }
            Builtin::Int | Builtin::Floor | Builtin::Ceil | Builtin::Round
                if args[0].ty == Type::Int =>
            {
                return args[0].take();
            }
            Builtin::Range => {
                if args.len() == 1 {
                    args.insert(0, Expr::int(0, span));
                }
                args.resize(3, Expr::int(1, span));
            }
            _ => {}
        }
        let (params, ty, can_fail) = signature(builtin, overflow, &args);
        let given = args
            .first()
            .map(|first| first.ty.clone())
            .filter(|given| builtin == Builtin::Sorted && !given.is_dyn());
        // A changed operand has been given its type already.
        let place = builtin.changes_in_place().then(|| args.remove(0));
        let args = self.conform_all(args, &params[usize::from(place.is_some())..]);
        let call = Expr::op(
            Op::Builtin(builtin, overflow),
            place.into_iter().chain(args).collect(),
            ty,
            span,
        )
        .checked_if(can_fail);
        // A list that had to be sorted as dynamic values gets its own type back.
        if let Some(given) = given { self.convert(call, &given) } else { call }
    }

    fn bad_argument(&mut self, builtin: Builtin, args: &[Expr]) -> Option<Diagnostic> {
        let description = builtin.description();
        let first = args.first()?.ty.kinds();
        let params = description
            .params
            .iter()
            .skip(usize::from(builtin == Builtin::Range && args.len() == 1));
        for (index, (arg, &(name, kinds))) in args.iter().zip(params).enumerate() {
            let wanted = match (builtin, index) {
                (Builtin::Contains | Builtin::IndexOf, 1) if first == Kinds::STR => Type::Str,
                (Builtin::Contains, 1) if first == Kinds::MAP => Type::Dyn(Kinds::KEY),
                (Builtin::Remove, 1) if first == Kinds::LIST => Type::Int,
                (Builtin::Join, 0) => Type::list(Type::Str),
                (Builtin::Sum, 0) => Type::list(Type::Number),
                (Builtin::Sorted, 0) => {
                    Type::list(Type::Dyn(Kinds::NUMBER | Kinds::STR | Kinds::LIST))
                }
                _ => Type::of(kinds),
            };
            if !may_fit(&arg.ty, &wanted) {
                let name = name.trim_matches(['[', ']']);
                let message = format!(
                    "the argument `{name}` of `{}` must be `{wanted}`, not `{}`",
                    description.name, arg.ty
                );
                let help = match builtin {
                    Builtin::Join if index == 0 => {
                        "convert each element with `str(...)` first".to_owned()
                    }
                    _ if arg.ty.kinds().meets(wanted.kinds()) => {
                        "every element must be of that type".to_owned()
                    }
                    _ => format!("the parameters are `{}`", description.signature()),
                };
                let fault = Diagnostic::new(Code::TypeMismatch, arg.span, message).help(help);
                if let Some(fault) = self.unavoidable_fault(fault, arg, &wanted) {
                    return Some(fault);
                }
            }
        }
        None
    }

    /// `contains` and `remove` on a map.
    fn keyed(&mut self, builtin: Builtin, args: Vec<Expr>, span: Span) -> Expr {
        let [map, key] = exactly(args);
        let ty = if builtin == Builtin::Remove {
            map.ty.inner().cloned().unwrap_or_default()
        } else {
            Type::Bool
        };
        let args = self.lookup(map, key);
        let can_fail = builtin == Builtin::Remove || has_foreign_key(&args);
        Expr::op(Op::builtin(builtin), args, ty, span).checked_if(can_fail)
    }

    fn get(&mut self, args: Vec<Expr>, span: Span) -> Expr {
        let [map, key, default] = exactly(args);
        let held = map.ty.inner().cloned().unwrap_or(Type::ANY);
        let ty = held.join(&default.ty);
        // Where the values are lists that are still empty, or there are none, the default tells their type.
        let (map, held) = match map.ty.clone() {
            Type::Map(key_type, _) if *key_type != Type::Never && held.filled(&ty) != held => (
                self.convert(map, &Type::map((*key_type).clone(), held.filled(&ty))),
                held.filled(&ty),
            ),
            _ => (map, held),
        };
        if held == Type::Never {
            // There is nothing to find, but a key that is none is still an error.
            let mut operands = [map, key, default];
            if !operands[1].ty.kinds().is_within(Kinds::KEY) && !operands[2].is_pure() {
                operands.iter_mut().for_each(|operand| self.spill(operand));
            }
            let [map, key, default] = operands;
            let key_type = key_type(&key);
            let key = self.key(key, &key_type);
            self.discard([map, key]);
            return default;
        }
        let args = self.lookup(map, key);
        let can_fail = args[0].ty.is_dyn() || has_foreign_key(&args);
        let mut found =
            Expr::op(Op::Find, args, Type::optional(held.clone()), span).checked_if(can_fail);
        let meeting = if held.has_layout_of(&ty) || ty == Type::Number {
            ty.clone()
        } else {
            Type::Dyn(ty.kinds())
        };
        if !held.has_layout_of(&meeting) {
            self.inference.records.demote(&held);
            found = Expr::op(Op::Convert, vec![found], Type::optional(meeting.clone()), span);
        }
        let either =
            Expr::op(Op::OrElse, vec![found, self.convert(default, &meeting)], meeting, span);
        self.convert(either, &ty)
    }
}

/// Whether a dynamic key is looked up in a map whose keys are not dynamic.
fn has_foreign_key(args: &[Expr]) -> bool {
    matches!(&args[0].ty, Type::Map(key, _) if !key.is_dyn()) && args[1].ty.is_dyn()
}

fn signature(builtin: Builtin, overflow: Overflow, args: &[Expr]) -> Signature {
    use Builtin as B;
    use Type::{Bool, Float, Int, Str, Unit};
    let first = args.first().map_or(Type::Never, |arg| arg.ty.clone());
    let number = Type::of(first.kinds() & Kinds::NUMBER);
    let (is_dyn, traps) = (first.is_dyn(), overflow == Overflow::Trap);
    let item = first.inner().cloned().unwrap_or(Type::ANY);
    let list = Type::list(item.clone());
    let strings = |count: usize| vec![Str; count];
    match builtin {
        B::Int | B::Float => (vec![first], if builtin == B::Int { Int } else { Float }, true),
        B::Abs => (vec![number.clone()], number.clone(), traps && number != Float),
        B::Sqrt => (vec![Float], Float, false),
        B::Floor | B::Ceil | B::Round => {
            (vec![if number == Float { Float } else { Type::Number }], Int, true)
        }
        B::Range => (vec![Int; 3], Type::list(Int), true),
        B::Repeat => (vec![bounded(first.clone()), Int], Type::list(bounded(first)), true),
        B::Len => (vec![first], Int, is_dyn),
        B::Contains | B::IndexOf => {
            let item =
                if matches!(first, Type::List(_)) { item.join(&args[1].ty) } else { first.clone() };
            let collection =
                if matches!(first, Type::List(_)) { Type::list(item.clone()) } else { first };
            (vec![collection, item], if builtin == B::Contains { Bool } else { Int }, is_dyn)
        }
        B::Slice => (vec![first.clone(), Int, Int], first, true),
        B::Sorted => {
            let is_plain = item == Float
                || item.layers().all(|ty| matches!(ty, Type::List(_) | Int | Str | Type::Never));
            let list = if is_plain
                || item.layers().take(2).any(Type::is_dyn) && item.kinds() != Kinds::MAP
            {
                list
            } else {
                Type::list(Type::Dyn(item.kinds()))
            };
            (vec![list.clone()], list, !is_plain)
        }
        B::Reversed => (vec![list.clone()], list, false),
        B::Sum => match item {
            Type::Never | Int => (vec![list], Int, traps),
            Float => (vec![list], Type::Number, false),
            _ => (vec![Type::list(Type::Number)], Type::Number, traps),
        },
        B::Keys => {
            let key = if let Type::Map(key, _) = &first {
                (**key).clone()
            } else {
                Type::Dyn(Kinds::KEY)
            };
            (vec![first], Type::list(key), is_dyn)
        }
        B::Values => (vec![first], list, is_dyn),
        B::Push => (vec![first, item], Unit, is_dyn),
        B::Pop => (vec![first], item, true),
        B::Insert => (vec![first, Int, item], Unit, true),
        B::Remove => (vec![first, if is_dyn { Type::ANY } else { Int }], item, true),
        B::Split => (
            strings(2),
            Type::list(Str),
            args.get(1).is_some_and(|separator| separator.as_text().is_none_or(str::is_empty)),
        ),
        B::Join => (vec![Type::list(Str), Str], Str, false),
        B::Lines | B::Chars => (strings(1), Type::list(Str), false),
        B::Trim | B::Upper | B::Lower | B::Replace => (strings(3), Str, false),
        B::StartsWith | B::EndsWith | B::FileExists => (strings(2), Bool, false),
        B::Ord => (strings(1), Int, true),
        B::Chr => (vec![Int], Str, true),
        B::HasInput => (Vec::new(), Bool, true),
        B::Input | B::ReadFile => (strings(1), Str, true),
        B::Args => (Vec::new(), Type::list(Str), true),
        B::WriteFile | B::AppendFile => (strings(2), Unit, true),
        B::Str | B::Min | B::Max | B::Pow | B::Get | B::Write | B::Exit | B::Fail => {
            unreachable!("{builtin:?} has a rule of its own")
        }
    }
}
