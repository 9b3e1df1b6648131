//! Builds calls, and chooses the instance that each one goes to.
//!
//! An instance is identified by its *key*, which has the declared type of each parameter that has
//! one, and the type of the argument otherwise:
//!
//! ```text
//! f(1)      makes the instance f(int)
//! f([1])    makes the instance f([int])
//! f([])     reuses f([int]), since an empty list suits any element type
//! ```
//!
//! A callee's parameter and result types can widen after a call has been built, so the caller must
//! register as a reader, through [`Builder::result_of`]. The number of instances must also be
//! finite: an argument that nests more deeply at each level of a recursion becomes dynamic, and so
//! do the undeclared parameters of a function that already has [`MAX_INSTANCES`] instances.

use super::builder::{Builder, never};
use super::proof::Purpose;
use super::{Inference, MAX_INSTANCES, MAX_NESTED_BUILDS, Source, VersionFacts, limit_depth};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{self, Type};
use crate::ir::{self, Expr, ExprKind, Op, Stmt};
use crate::source::Span;

impl Inference<'_> {
    /// Finds or makes the instance for arguments of these types.
    pub(super) fn instance(
        &mut self,
        id: hir::FunctionId,
        mut key: Vec<Type>,
        pinned: &[usize],
        caller: Option<(usize, Span)>,
    ) -> usize {
        let declared = &self.program.functions[id.0].params;
        let mut ancestor =
            caller.map(|(instance, _)| instance).filter(|_| !self.by_function[id.0].is_empty());
        while let Some(outer) = ancestor.map(|instance| &self.instances[instance]) {
            // An argument whose type nests more deeply at each level of a recursion is made
            // dynamic.
            for (ty, before) in
                key.iter_mut().zip(&outer.key).filter(|_| outer.source == Source::Function(id))
            {
                if !ty.is_never_dynamic() && nesting(ty) > nesting(before) {
                    *ty = Type::ANY;
                }
            }
            ancestor = outer.caller.map(|(instance, _)| instance);
        }
        if self.find_instance(id, &key, pinned).is_none()
            && self.by_function[id.0].len() >= MAX_INSTANCES
        {
            // A cell has no dynamic form, and a typed program has finitely many types, so both keep
            // theirs.
            let widest = |ty: &Type| {
                let may_stay_static =
                    ty.is_never_dynamic() && self.by_function[id.0].len() < 8 * MAX_INSTANCES;
                if self.program.rules.is_typed || matches!(ty, Type::Cell(_)) || may_stay_static {
                    ty.clone()
                } else {
                    Type::ANY
                }
            };
            key = declared
                .iter()
                .zip(&key)
                .map(|(declared, ty)| declared.clone().unwrap_or_else(|| widest(ty)))
                .collect();
        }
        if let Some(instance) = self.find_instance(id, &key, pinned) {
            return instance;
        }
        for other in self.by_function[id.0].clone() {
            if self.instances[other].key.iter().any(Type::has_hole) {
                self.invalidate_readers(other);
            }
        }
        let instance = self.add(Source::Function(id), key, caller);
        self.instances[instance].pinned = pinned.to_vec();
        self.by_function[id.0].push(instance);
        if self.nested_builds < MAX_NESTED_BUILDS {
            self.build(instance);
        }
        instance
    }

    /// Finds an existing instance for these argument types. Outside a proof, an instance without
    /// holes is preferred, so `f([])` uses the one made for `f([1])`.
    fn find_instance(&self, id: hir::FunctionId, key: &[Type], pinned: &[usize]) -> Option<usize> {
        let keys = || {
            self.by_function[id.0]
                .iter()
                .filter(|&&instance| self.instances[instance].pinned == pinned)
                .map(|&instance| (instance, &self.instances[instance].key))
        };
        let fills = |other: &[Type]| {
            key.iter().zip(other).all(|(ty, other)| {
                // A guess of a type with no dynamic form could cause an error that the program lacks.
                let is_safe_guess = ty == other || !other.is_never_dynamic();
                ty.with_holes_from(other) == *other && !other.has_hole() && is_safe_guess
                    || self.sites.are_alike(ty, other) && !other.has_hole()
            })
        };
        keys()
            .find(|(_, other)| self.purpose == Purpose::Representation && fills(other))
            .or_else(|| keys().find(|(_, other)| *other == key))
            .map(|(instance, _)| instance)
    }
}

impl Builder<'_, '_> {
    /// Builds a direct call: checks the arguments against their declared types, chooses the
    /// instance, and converts them to its parameters.
    pub(super) fn call(&mut self, id: hir::FunctionId, mut args: Vec<Expr>, span: Span) -> Expr {
        let function = &self.inference.program.functions[id.0];
        if function
            .item
            .if_no_receiver
            .is_some_and(|message| !self.require_non_null(&mut args, message, span))
        {
            return never(span);
        }
        let instance = match self.callee_instance(id, &args, &[], span) {
            Ok(instance) => instance,
            Err(fault) => return self.fault(fault, args),
        };
        let (result, params) =
            (self.result_of(instance), self.inference.instances[instance].params.clone());
        let args = self.coerce_all(args, &params);
        Expr::op(Op::Call(ir::FunctionId(instance)), args, result, span)
    }

    /// The instance for these arguments, or the fault if one cannot have its declared type.
    pub(super) fn callee_instance(
        &mut self,
        id: hir::FunctionId,
        args: &[Expr],
        pinned: &[usize],
        span: Span,
    ) -> Result<usize, Diagnostic> {
        let function = &self.inference.program.functions[id.0];
        for (index, (arg, declared)) in args.iter().zip(&function.params).enumerate() {
            let what = || {
                format!(
                    "the argument `{}` of `{}`",
                    excerpt(&function.vars[index]),
                    excerpt(&function.item.name)
                )
            };
            if let Some(declared) = declared
                && let Some(fault) =
                    self.misfit(arg, declared, what, Some(function.param_spans[index]))
            {
                return Err(fault);
            }
        }
        let key = args.iter().zip(&function.params).map(|(arg, declared)| {
            declared.clone().unwrap_or_else(|| erase_kinds(&limit_depth(arg.ty.clone())))
        });
        let instance =
            self.inference.instance(id, key.collect(), pinned, Some((self.instance, span)));
        self.callees.push(instance);
        for (param, arg) in args.iter().enumerate() {
            let emptiness = self.emptiness(arg);
            if emptiness.anywhere() && function.params[param].is_none() {
                let added = VersionFacts { emptiness, ..VersionFacts::default() };
                self.inference.widen_version(instance, param, &added, &[]);
            }
        }
        Ok(instance)
    }

    pub(super) fn constant(&mut self, id: hir::ConstantId, span: Span) -> Expr {
        self.callees.push(id.0);
        let mut read =
            Expr::leaf(ExprKind::Constant(ir::FunctionId(id.0)), self.result_of(id.0), span);
        // The first read of a computed constant works it out.
        read.effects.can_fail = self.inference.program.constants[id.0].is_computed;
        read
    }

    /// The type of a call of the instance, on which this body now depends.
    pub(super) fn result_of(&mut self, instance: usize) -> Type {
        let flow = self.inference.flow(self.inference.instances[instance].source);
        let is_declared =
            self.source_function(instance).is_some_and(|function| function.result.is_some());
        let instance = &mut self.inference.instances[instance];
        instance.readers.insert(self.instance);
        match &instance.result {
            Type::Never | Type::Null => Type::Unit,
            ty if flow.returns_nothing && !is_declared => Type::maybe_unset(ty.clone()),
            ty => ty.clone(),
        }
    }

    fn source_function(&self, instance: usize) -> Option<&hir::Function> {
        match self.inference.instances[instance].source {
            Source::Function(id) => Some(&self.inference.program.functions[id.0]),
            Source::Constant(_) => None,
        }
    }

    /// Requires an expression to give a value. A result that may be absent gets a run-time check,
    /// and one that is always absent is null or an error, depending on the callee.
    pub(super) fn require_value(&mut self, expr: Expr) -> Expr {
        let span = expr.span;
        match &expr.ty {
            Type::Never if expr.is_pure() && expr.height == 0 => return never(span),
            Type::Never => {
                self.discard([expr]);
                return self.stop("unreachable".to_owned(), span);
            }
            // A value of type null is replaced by the literal, so that a conversion can drop it
            // without losing an effect.
            Type::Null => {
                self.discard([expr]);
                return Expr::null(span);
            }
            Type::Unit | Type::MaybeUnset(_) => {}
            _ => return expr,
        }
        let callee = expr.callee().map(|callee| callee.0);
        if callee.is_some_and(|callee| self.inference.instances[callee].result == Type::Null)
            || matches!(expr.as_op(), Some((Op::Builtin(call), _)) if !call.builtin.checks_operands)
        {
            self.out.push(Stmt::Eval(expr));
            return Expr::null(span);
        }
        let name = match (callee.and_then(|callee| self.source_function(callee)), expr.as_op()) {
            (Some(function), _) => function.item.name.clone(),
            (None, Some((Op::Builtin(call), _))) => call.builtin.name.to_owned(),
            _ => "write".to_owned(),
        };
        if let Type::MaybeUnset(ty) = expr.ty.clone() {
            return Expr::op(Op::RequireResult(name.into()), vec![expr], (*ty).clone(), span)
                .checked();
        }
        let flow =
            callee.map(|callee| self.inference.flow(self.inference.instances[callee].source));
        let message = format!("`{}` returned no value", excerpt(&name));
        match flow {
            Some(flow) if flow.returns_value || !flow.returns_nothing => {
                self.out.push(Stmt::Eval(expr));
                self.stop(
                    if flow.returns_nothing { message } else { "unreachable".to_owned() },
                    span,
                )
            }
            _ => {
                let help = match flow {
                    Some(_) => "end the function with `- return: value`, or run it with `- call:`",
                    None => "it is run for its effect, with `- call:`",
                };
                let diagnostic = Diagnostic::new(
                    Code::NoValue,
                    span,
                    format!("`{}` returns no value", excerpt(&name)),
                );
                self.fault(diagnostic.help(help), [expr])
            }
        }
    }
}

/// Forgets which kinds a dynamic value can have, since they all have one type in Rust.
pub fn erase_kinds(ty: &Type) -> Type {
    if ty.is_dyn() { Type::ANY } else { ty.map_parts(erase_kinds) }
}

/// How many lists and maps deep the type goes.
fn nesting(ty: &Type) -> usize {
    usize::from(matches!(ty, Type::List(_) | Type::Map(..)))
        + ty.parts().map(nesting).max().unwrap_or(0)
}
