//! Infers the element types of shared arrays and cells.
//!
//! Each place in the source that allocates one is a *site*, and has one element type. A list can be
//! converted by copying it, but shared data cannot, since its other holders would miss later
//! changes. So when the values of two sites meet in one variable, parameter or field, the sites are
//! merged:
//!
//! ```text
//! a = [1]             site 0 holds int
//! b = [0.5]           site 1 holds float
//! if c: a = b
//! print a             both are now site 0, which holds int or float
//! ```
//!
//! Likewise, an array that becomes a dynamic value holds dynamic values from its allocation on. For
//! this to be right, every store must go through [`Builder::convert_for_site`] and every load
//! through [`Builder::held`], so that a body is rebuilt when the element type widens.

use super::Inference;
use super::builder::Builder;
use crate::hir::{SiteId, Type};
use crate::source::Span;
use std::collections::{BTreeSet, HashMap};

/// What identifies a site: the span of an array's or a table's allocation, or the number of a captured variable.
#[derive(PartialEq, Eq, Hash)]
pub enum Origin {
    Array(Span),
    Cell(usize),
}

/// A union-find structure over the sites. The root of each set holds its element type.
#[derive(Default)]
pub struct Sites {
    ids: HashMap<Origin, SiteId>,
    sites: Vec<Site>,
}

#[derive(Default)]
struct Site {
    merged_into: Option<SiteId>,
    held: Type,
    readers: BTreeSet<usize>,
}

impl Sites {
    fn root(&self, site: SiteId) -> SiteId {
        std::iter::successors(Some(site), |site| self.sites[site.0].merged_into)
            .last()
            .unwrap_or(site)
    }

    pub fn held(&self, site: SiteId) -> &Type {
        &self.sites[self.root(site).0].held
    }

    /// Yields a type, then the type that it holds, and so on. It never ends for an array that holds
    /// itself.
    pub fn chain<'a>(&'a self, ty: &'a Type) -> impl Iterator<Item = &'a Type> {
        std::iter::successors(Some(ty), |ty| ty.site().map(|site| self.held(site)).or(ty.inner()))
    }

    /// Whether merging the sites in the two types would make nothing dynamic.
    pub fn are_alike(&self, a: &Type, b: &Type) -> bool {
        let pairs = self.chain(a).zip(self.chain(b)).take(super::MAX_TYPE_DEPTH + 1).enumerate();
        a == b
            || a.find_map(&Type::site).is_some()
                && pairs.into_iter().all(|(depth, (a, b))| {
                    a.has_layout_of(b) || depth > 0 && [a, b].contains(&&Type::Never)
                })
    }

    pub fn roots(&self) -> Vec<SiteId> {
        (0..self.sites.len()).map(|site| self.root(SiteId(site))).collect()
    }

    pub fn finish(&self) -> Vec<Type> {
        (0..self.sites.len()).map(|site| self.held(SiteId(site)).clone()).collect()
    }
}

impl Inference<'_> {
    /// Joins `ty` into the site's element type, and schedules a rebuild of those that read the old
    /// one.
    pub(super) fn widen_site(&mut self, site: SiteId, ty: &Type) {
        let root = self.sites.root(site);
        let site = &mut self.sites.sites[root.0];
        let wider = site.held.join(ty);
        if wider != site.held {
            site.held = wider;
            std::mem::take(&mut site.readers)
                .into_iter()
                .for_each(|reader| self.invalidate(reader));
        }
    }

    /// Merges the sites of two types that have one layout.
    pub(super) fn merge_sites(&mut self, a: &Type, b: &Type) {
        let site = |ty: &Type| ty.find_map(&Type::site).map(|site| self.sites.root(site));
        let Some((a, b)) = site(a).zip(site(b)).filter(|(a, b)| a != b) else { return };
        let merged = std::mem::replace(
            &mut self.sites.sites[a.max(b).0],
            Site { merged_into: Some(a.min(b)), ..Site::default() },
        );
        self.widen_site(a.min(b), &merged.held);
        merged.readers.into_iter().for_each(|reader| self.invalidate(reader));
    }

    /// Makes the elements dynamic in each array whose type nests too deeply or contains itself.
    /// Returns whether there was such an array.
    pub(super) fn bound_sites(&mut self) -> bool {
        let is_deep = |site: &SiteId| {
            self.sites.chain(self.sites.held(*site)).nth(4 * super::MAX_TYPE_DEPTH).is_some()
        };
        let is_array = |site: &SiteId| {
            self.sites
                .ids
                .iter()
                .any(|(origin, other)| other == site && matches!(origin, Origin::Array(_)))
        };
        let deep: Vec<SiteId> =
            (0..self.sites.sites.len()).map(SiteId).filter(is_deep).filter(is_array).collect();
        deep.iter().for_each(|&site| self.widen_site(site, &Type::ANY));
        !deep.is_empty()
    }
}

impl Builder<'_, '_> {
    pub(super) fn site(&mut self, origin: Origin) -> SiteId {
        let Sites { ids, sites } = &mut self.inference.sites;
        *ids.entry(origin).or_insert_with(|| {
            sites.push(Site::default());
            SiteId(sites.len() - 1)
        })
    }

    /// The type of what the site holds, on which this body now depends.
    pub(super) fn held(&mut self, site: SiteId) -> Type {
        let root = self.inference.sites.root(site);
        self.inference.sites.sites[root.0].readers.insert(self.instance);
        self.inference.sites.held(root).clone()
    }

    /// Converts a value that is to be kept at the site.
    pub(super) fn convert_for_site(
        &mut self,
        site: SiteId,
        value: crate::ir::Expr,
    ) -> crate::ir::Expr {
        self.inference.widen_site(site, &value.ty);
        let ty = self.held(site);
        self.convert(value, &ty)
    }
}
