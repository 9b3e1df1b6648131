//! Borrows a shared array once for a whole innermost loop, rather than at each access.
//!
//! ```text
//! before                              after
//! while j < row.size() {              {
//!     row.assign_item(j, 0);              let mut row = row.lend_mut();
//! }                                       while j < row.len() { row.assign_lent(j, 0); }
//!                                     }
//! ```
//!
//! No other access may conflict with the borrow. So the loop must make no call and use no dynamic
//! value. Two arrays can be the same only if they are of one site, so an array is lent if all arrays
//! of its site are reached through locals that the loop only indexes, and if either none of them is
//! written or it is the only one.

use super::body::Body;
use super::stmt::Tail;
use crate::builtins::Spelling;
use crate::ir::{self, Expr, LocalId, Program, Stmt, Type};
use crate::runtime::index::method;
use crate::types::SiteId;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

impl Body<'_, '_> {
    /// Translates the statement, if it is a loop that can borrow some array.
    pub(super) fn with_lent_arrays(&mut self, stmt: &Stmt) -> Option<TokenStream> {
        let program = self.generator.program;
        if program.sites.is_empty()
            || !matches!(stmt, Stmt::For(_) | Stmt::While(..))
            || !self.lent_arrays.is_empty()
        {
            return None;
        }
        let mut arrays = lendable(stmt, program)?;
        arrays.retain(|local, _| self.function[*local].usage.shared_by.is_none());
        let mut borrows = TokenStream::new();
        for (&local, &is_written) in &arrays {
            let (name, array) = (self.name(local), self.local(local, false));
            let lent = self.call_method(
                array,
                if is_written { method::lend_mut } else { method::lend_items },
                [],
            );
            let mutability = is_written.then(|| quote!(mut));
            borrows.extend(quote!(let #mutability #name = #lent;));
        }
        self.lent_arrays = arrays.into_keys().collect();
        let looping =
            (!self.lent_arrays.is_empty()).then(|| self.stmt(stmt, Tail::Nothing, false))?;
        self.lent_arrays.clear();
        Some(quote!({ #borrows #looping }))
    }
}

/// The locals that the loop can borrow, each with whether it is written.
fn lendable(stmt: &Stmt, program: &Program) -> Option<BTreeMap<LocalId, bool>> {
    let (mut loops, mut assigned, mut pending) = (0, Vec::new(), Vec::new());
    ir::walk(std::slice::from_ref(stmt), &mut |inner| {
        loops += usize::from(matches!(inner, Stmt::For(_) | Stmt::While(..)));
        assigned.extend(inner.target());
        pending.extend(inner.exprs());
    });
    let (mut arrays, mut unknown) = (BTreeMap::<LocalId, (SiteId, bool)>::new(), Vec::new());
    while let Some(expr) = pending.pop().filter(|_| loops == 1) {
        if expr.is_call() || expr.ty.any(&Type::is_dyn) {
            return None;
        } else if let Some((local, site, writes)) =
            access(expr).filter(|(local, ..)| !assigned.contains(local))
        {
            arrays.entry(local).or_insert((program.site_roots[site.0], false)).1 |= writes;
            pending.extend(&expr.args()[1..]);
        } else {
            pending.extend(expr.args());
        }
        let held = |site: &SiteId| program.sites[site.0].find_map(&Type::site);
        let sites = std::iter::successors(expr.ty.find_map(&Type::site), held);
        unknown.extend(sites.map(|site| program.site_roots[site.0]));
    }
    let is_alone = |local: &LocalId, site: SiteId, writes: bool| {
        let mut others =
            arrays.iter().filter(|(other, (other_site, _))| *other != local && *other_site == site);
        !unknown.contains(&site) && others.all(|(_, (_, other_writes))| !writes && !other_writes)
    };
    let lent = arrays.iter().filter(|(local, (site, writes))| is_alone(local, *site, *writes));
    Some(lent.map(|(local, (_, writes))| (*local, *writes)).collect())
}

/// The local, its site and whether it is written, if the node is an access that a slice can serve.
fn access(expr: &Expr) -> Option<(LocalId, SiteId, bool)> {
    let spelling = expr.as_builtin()?.overload.specialised?;
    let array = &expr.args()[0];
    let Type::Array(site) = array.ty else { return None };
    Some((array.as_local()?, site, spelling == Spelling::Method(method::assign_lent)))
}
