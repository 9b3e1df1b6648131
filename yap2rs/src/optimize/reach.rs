//! Finds the shared data that an expression could look at, going by types.
//!
//! A place in shared data can be emptied for a while if nothing that runs meanwhile has a value that
//! leads to the place's holder. The holder of `o.items` is the record type of `o`, and that of
//! `a[i]` is the site of `a`.

use crate::ir::{self, Expr, Op, Program, Type};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Site(usize),
    Record(usize),
    /// A dynamic value may be any container of dynamic values.
    Dynamic,
    /// A call of a function value may do anything.
    Unknown,
}

type Holders = FxHashSet<Holder>;

pub struct Reach {
    site_roots: Vec<usize>,
    sites: Vec<Type>,
    fields: Vec<Vec<Type>>,
    /// What a call of each function could look at.
    functions: Vec<Holders>,
}

impl Reach {
    pub fn of(program: &Program) -> Self {
        let types = |record: &ir::Record| record.fields.iter().map(|(_, ty)| ty.clone()).collect();
        let mut reach = Self {
            site_roots: program.site_roots.iter().map(|site| site.0).collect(),
            sites: program.sites.clone(),
            fields: program.records.iter().map(types).collect(),
            functions: vec![Holders::default(); program.functions.len()],
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in program.ids() {
                let mut holders = Holders::default();
                ir::walk_exprs(&program[id].body, &mut |expr| reach.add_node(expr, &mut holders));
                has_changed |= holders.len() > reach.functions[id.0].len();
                reach.functions[id.0] = holders;
            }
        }
        reach
    }

    /// The type of the elements of a shared container.
    pub fn element(&self, container: &Type) -> Option<&Type> {
        container.site().map(|site| &self.sites[site.0])
    }

    /// Whether the node itself, or the function that it calls, could look into a `container`.
    pub fn may_see(&self, node: &Expr, container: &Type) -> bool {
        let mut holders = Holders::default();
        self.add_node(node, &mut holders);
        let may_be_dynamic =
            container.is_dyn() || self.element(container).is_some_and(Type::is_dyn);
        holders.contains(&Holder::Unknown)
            || self.holder(container).is_none_or(|holder| holders.contains(&holder))
            || may_be_dynamic && holders.contains(&Holder::Dynamic)
    }

    fn holder(&self, ty: &Type) -> Option<Holder> {
        match ty {
            Type::Instance(id) => Some(Holder::Record(id.0)),
            Type::Dyn(_) => Some(Holder::Dynamic),
            _ => ty.site().map(|site| Holder::Site(self.site_roots[site.0])),
        }
    }

    fn add_node(&self, node: &Expr, holders: &mut Holders) {
        self.add_type(&node.ty, holders);
        holders.extend(node.calls_value().then_some(Holder::Unknown));
        if let Some((Op::Call(callee), _)) = node.as_op() {
            holders.extend(&self.functions[callee.0]);
        }
    }

    fn add_type(&self, ty: &Type, holders: &mut Holders) {
        ty.walk(&mut |part| {
            if self.holder(part).is_some_and(|holder| holders.insert(holder)) {
                let fields = part.as_record().map_or(&[][..], |id| &self.fields[id.0]);
                fields
                    .iter()
                    .chain(self.element(part))
                    .for_each(|held| self.add_type(held, holders));
            }
        });
    }
}
