//! Finds the slots that gain from another representation.
//!
//! Collections that are assigned or passed to each other are in one class, so that none is converted
//! on the way. A string can be lent as a `&str` at no cost, so strings only *flow* from slot to
//! slot. One is indexed if it is read again and again, here or wherever it flows to, and then so
//! are the slots on the way to those reads. So is a string that is cut down and comes back to be
//! cut again, as in `(token, rest): next(rest)`.

use super::classes::{Class, Classes, Facts};
use super::{
    Reading, Slot, Source, Use, fixed_signatures, is_cut, reading, shifts, source, use_of,
};
use crate::builtins::Spelling;
use crate::builtins::collections::LEN;
use crate::ir::{self, Expr, ExprKind, FunctionId, LocalId, Mode, Op, Program, Role, Stmt, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// A literal that is no longer than this is as quickly walked as indexed.
const SHORT_LITERAL: usize = 100;

/// The new type of each slot that changes.
pub fn run(program: &Program) -> FxHashMap<Slot, Type> {
    let mut survey = Survey {
        program,
        is_fixed: fixed_signatures(program),
        function: FunctionId(0),
        classes: Classes::default(),
        slots: FxHashMap::default(),
        flows: Vec::new(),
        cuts: Vec::new(),
        loops: Vec::new(),
    };
    survey.pin_interfaces();
    for id in program.ids() {
        survey.function = id;
        survey.block(&program[id].body);
    }
    survey.classes.spread_pins();
    survey.index_strings();
    survey.share_cut_strings();
    let Survey { slots, mut classes, .. } = survey;
    let changed = |(slot, class): (Slot, Class)| {
        let plain = plain_type(program, slot);
        Some((slot, classes.chosen_type(class, plain))).filter(|(_, chosen)| chosen != plain)
    };
    slots.into_iter().filter_map(changed).collect()
}

fn plain_type(program: &Program, slot: Slot) -> &Type {
    match slot {
        Slot::Local(function, local) => &program[function][local].ty,
        Slot::Result(function) => &program[function].result,
        Slot::Field(id, field) => &program.types[id.0].definition.cases[0].fields[field].ty,
        Slot::RecordField(id, field) => &program.records[id.0].fields[field].1,
    }
}

/// A string that is assigned or passed.
#[derive(Clone, Copy)]
struct Flow {
    from: Class,
    to: Class,
    /// Whether one and the same string may take this way many times.
    is_repeated: bool,
    /// Whether `to` must be indexed if `from` is.
    is_bound: bool,
}

struct Survey<'a> {
    program: &'a Program,
    is_fixed: Vec<bool>,
    function: FunctionId,
    classes: Classes,
    slots: FxHashMap<Slot, Class>,
    flows: Vec<Flow>,
    /// Pairs of a string and a stretch of it.
    cuts: Vec<(Class, Class)>,
    /// For each enclosing loop, the locals that it assigns.
    loops: Vec<FxHashSet<LocalId>>,
}

impl Survey<'_> {
    fn class(&mut self, slot: Slot) -> Class {
        let facts = Facts { is_stored: !matches!(slot, Slot::Local(..)), ..Facts::default() };
        *self.slots.entry(slot).or_insert_with(|| self.classes.add(facts))
    }

    fn pin(&mut self, slot: Slot) {
        let class = self.class(slot);
        self.classes.facts(class).is_pinned = true;
    }

    /// Pins the slots whose types are seen from outside, or cannot change for another reason.
    fn pin_interfaces(&mut self) {
        let program = self.program;
        let mut seen: Vec<&Type> = Vec::new();
        for (id, function) in program.ids().map(|id| (id, &program[id])) {
            let is_short = matches!(function.body.as_slice(), [Stmt::Return(Some(value))]
                if value.as_text().is_some_and(|text| text.len() <= SHORT_LITERAL));
            let result = self.class(Slot::Result(id));
            let facts = self.classes.facts(result);
            facts.is_pinned = self.is_fixed[id.0] || is_short;
            facts.is_returned = function.result == Type::Str && function.role != Role::Constant;
            for (local, info) in
                function.locals.iter().enumerate().map(|(index, info)| (LocalId(index), info))
            {
                let is_given = self.is_fixed[id.0] && function.params.contains(&local);
                // A string that is given can be indexed on entry.
                if is_given && (info.ty != Type::Str || info.usage.mode == Mode::BorrowedMut)
                    || info.is_unpacked && !matches!(info.ty, Type::Tuple(_))
                    || info.ends_before_replacement
                {
                    self.pin(Slot::Local(id, local));
                }
                seen.extend(is_given.then_some(&info.ty));
            }
            seen.extend(self.is_fixed[id.0].then_some(&function.result));
            ir::walk_exprs(&function.body, &mut |expr| {
                if expr
                    .as_builtin()
                    .is_some_and(|call| matches!(call.spelling(), Spelling::Codec(_)))
                {
                    seen.extend([&expr.ty, &expr.args()[0].ty]);
                }
            });
        }
        for definition in program.types.iter().map(|ty| &ty.definition) {
            let is_it = |ty: &Type| ty.as_declared() == Some(&definition.declared);
            let is_seen = definition.item.exported
                || definition.declared.is_hosts
                || !definition.derives.is_empty()
                || seen.iter().any(|ty| program.reaches(ty, &is_it) || ty.record().is_some());
            if is_seen && !definition.declared.is_enum() {
                (0..definition.cases[0].fields.len())
                    .for_each(|field| self.pin(Slot::Field(definition.declared.id, field)));
            }
        }
        let are_seen = seen.iter().any(|ty| ty.any(&|part| matches!(part, Type::Record(_))));
        for (id, record) in program.records.iter().enumerate() {
            let fields =
                (0..record.fields.len()).filter(|field| are_seen || record.changed.contains(field));
            fields.for_each(|field| self.pin(Slot::RecordField(ir::RecordId(id), field)));
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            let is_loop = matches!(stmt, Stmt::For(_) | Stmt::While(..));
            if let Stmt::For(each) = stmt {
                self.loop_variable(each);
            }
            if is_loop {
                let mut assigned = FxHashSet::default();
                ir::walk(std::slice::from_ref(stmt), &mut |inner| assigned.extend(inner.target()));
                self.loops.push(assigned);
            }
            match stmt {
                Stmt::For(_) => {}
                Stmt::Assign(local, value) => {
                    self.assign(value, Slot::Local(self.function, *local))
                }
                Stmt::Return(Some(value)) => self.assign(value, Slot::Result(self.function)),
                _ => {
                    for expr in stmt.exprs() {
                        self.expr(expr);
                    }
                }
            }
            stmt.blocks().for_each(|inner| self.block(inner));
            if is_loop {
                self.loops.pop();
            }
        }
    }

    fn loop_variable(&mut self, each: &ir::For) {
        let (list, to) =
            (self.expr(&each.source), self.class(Slot::Local(self.function, each.local)));
        let (is_inout, ty) =
            (each.source.is(&Op::BorrowMut), &self.program[self.function][each.local].ty);
        match list
            .filter(|_| matches!(each.source.ty, Type::List(_)))
            .map(|list| self.classes.element(list))
        {
            Some(from) if *ty == Type::Str && !is_inout => {
                self.flows.push(Flow { from, to, is_repeated: false, is_bound: true })
            }
            Some(element) => self.classes.unite(element, to),
            None => self.classes.facts(to).is_pinned |= is_inout,
        }
    }

    fn assign(&mut self, value: &Expr, slot: Slot) {
        let (from, to) = (self.expr(value), self.class(slot));
        self.flow(value, from, to, false);
    }

    fn flow(&mut self, value: &Expr, from: Option<Class>, to: Class, is_recursive: bool) {
        let is_inout = value.is(&Op::BorrowMut) || value.is(&Op::Lend);
        match from {
            Some(from) if value.ty == Type::Str && !is_inout => {
                let is_passed_on = value
                    .root()
                    .is_some_and(|root| self.program[self.function].params.contains(&root));
                let is_repeated = self.is_loop_invariant(value) || is_recursive && is_passed_on;
                self.flows.push(Flow { from, to, is_repeated, is_bound: false });
            }
            Some(from) => self.classes.unite(from, to),
            None => self.classes.facts(to).is_pinned |= is_inout,
        }
    }

    fn is_loop_invariant(&self, value: &Expr) -> bool {
        let is_constant = matches!(value.kind, ExprKind::Constant(_));
        self.loops.last().is_some_and(|assigned| {
            is_constant || value.root().is_some_and(|root| !assigned.contains(&root))
        })
    }

    /// Notes how the node uses its operands, and returns the class of its value, if that has one.
    fn expr(&mut self, expr: &Expr) -> Option<Class> {
        let args = expr.args();
        if let (Some((Op::Compare(_), _)), [length, zero]) = (expr.as_op(), args)
            && let (Some([text]), Some(0)) = (length.args_of(&LEN), zero.as_int())
        {
            // This becomes `is_empty`, which counts nothing.
            return self.expr(text).and(None);
        }
        let classes: Vec<Option<Class>> = args.iter().map(|arg| self.expr(arg)).collect();
        let first = classes.first().copied().flatten();
        for (index, (arg, &class)) in args.iter().zip(&classes).enumerate() {
            match use_of(expr, index) {
                Use::AsItIs | Use::Whole => {}
                Use::Argument(callee, index) => self.argument(arg, class, callee, index),
                Use::Exchanged if classes[1 - index].is_some() => class
                    .zip(classes[1 - index])
                    .into_iter()
                    .for_each(|(a, b)| self.classes.unite(a, b)),
                Use::Changed | Use::Exchanged => {
                    class.into_iter().for_each(|class| self.classes.facts(class).is_pinned = true)
                }
                kept => {
                    let to = match kept {
                        Use::Into(slot) => Some(self.class(slot)),
                        Use::IntoElement => first.map(|first| self.classes.element(first)),
                        Use::Stored => classes[1],
                        _ => None,
                    };
                    match to {
                        Some(to) => self.flow(arg, class, to, false),
                        None => class.into_iter().for_each(|class| self.classes.pin_parts(class)),
                    }
                }
            }
        }
        if let Some(first) = first {
            self.note_wish(expr, first);
        }
        match source(expr, self.function) {
            Source::Slot(slot) => Some(self.class(slot)),
            Source::Operand => first,
            Source::Element => first.map(|first| self.classes.element(first)),
            Source::Part(index) => first.map(|first| self.classes.part(first, index)),
            Source::Tuple => {
                let tuple = self.classes.add(Facts::default());
                for (index, (arg, &class)) in args.iter().zip(&classes).enumerate() {
                    let part = self.classes.part(tuple, index);
                    self.flow(arg, class, part, false);
                }
                Some(tuple)
            }
            Source::Other => first.filter(|_| is_cut(expr)).map(|whole| {
                let stretch = self.classes.add(Facts::default());
                self.cuts.push((whole, stretch));
                stretch
            }),
        }
    }

    fn argument(&mut self, arg: &Expr, class: Option<Class>, callee: FunctionId, index: usize) {
        let (own, callee_id) = (&self.program[self.function], callee);
        let callee = &self.program[callee];
        let param = self.class(Slot::Local(callee_id, callee.params[index]));
        let is_lent = arg.ty != Type::Str && !arg.borrowed_operands().is_empty();
        if self.is_fixed[callee_id.0] && arg.ty == Type::Str && !arg.is(&Op::BorrowMut) {
            return;
        } else if class.is_none() && is_lent {
            // Lending it took no time, and converting it would.
            self.classes.facts(param).is_pinned = true;
        }
        self.flow(arg, class, param, own.cycle.is_some() && own.cycle == callee.cycle);
    }

    /// Notes what the node asks of the representation of its first operand.
    fn note_wish(&mut self, expr: &Expr, first: Class) {
        if let Some(reading) = reading(expr) {
            let is_repeated = self.is_loop_invariant(&expr.args()[0]);
            // The read is treated as a slot, so that `index_strings` has only flows to look at.
            let to = self.classes.add(Facts { reading, ..Facts::default() });
            self.flows.push(Flow { from: first, to, is_repeated, is_bound: false });
        } else if matches!(expr.as_op(), Some((Op::Modify(_), _))) {
            self.classes.pin_parts(first);
        }
        self.classes.facts(first).is_wanted |= shifts(expr);
    }

    /// Indexes the strings on each cycle of flows that has a cut, unless a `&str` serves as well. It
    /// does if they are all locals, and nothing asks for a length or a far position.
    fn share_cut_strings(&mut self) {
        let flows = self.flows.iter().map(|flow| (flow.from, flow.to));
        let edges = Vec::from_iter(self.cuts.iter().copied().chain(flows));
        let cycles = self.classes.cycles(&edges);
        let with_cut = FxHashSet::from_iter(cycles[..self.cuts.len()].iter().flatten());
        let members = edges.iter().zip(&cycles).filter_map(|(&(member, _), cycle)| {
            Some((member, cycle.filter(|cycle| with_cut.contains(cycle))?))
        });
        let (mut gaining, mut pinned) = (FxHashSet::default(), FxHashSet::default());
        for (member, cycle) in members.clone() {
            let facts = self.classes.facts(member);
            gaining.extend((facts.is_stored || facts.reading > Reading::Nothing).then_some(cycle));
            pinned.extend(facts.is_pinned.then_some(cycle));
        }
        for (member, _) in
            members.filter(|(_, cycle)| gaining.contains(cycle) && !pinned.contains(cycle))
        {
            self.classes.facts(member).is_wanted = true;
        }
        self.index_strings();
    }

    fn index_strings(&mut self) {
        let (classes, mut has_changed) = (&mut self.classes, true);
        while std::mem::take(&mut has_changed) {
            for flow in self.flows.iter().chain(self.flows.iter().rev()) {
                let is_indexed = classes.is_chosen(flow.from);
                let is_shared = classes.is_chosen(flow.to);
                let to = classes.facts(flow.to);
                let (reading, is_kept) = (to.reading, to.is_stored);
                if is_indexed && (flow.is_bound || reading > Reading::Nothing && !is_kept) {
                    has_changed |= !std::mem::replace(&mut to.is_wanted, true);
                }
                // A plain string that is stored is a copy, and a loop's variable is indexed once for each element.
                if is_kept && !is_shared || flow.is_bound {
                    continue;
                }
                // To store it as an indexed string takes as long as to count its characters.
                let reading = if is_kept { Reading::Length } else { reading };
                let from = classes.facts(flow.from);
                let is_wanted = match reading {
                    Reading::Nothing => false,
                    Reading::Length => flow.is_repeated && !from.is_element,
                    Reading::Position => flow.is_repeated || from.is_stored && !from.is_returned,
                };
                has_changed |= reading > from.reading || is_wanted && !from.is_wanted;
                (from.reading, from.is_wanted) =
                    (from.reading.max(reading), from.is_wanted || is_wanted);
            }
        }
    }
}
