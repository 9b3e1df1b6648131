//! Keeps embedded code within its caller's stack. `runtime::host::stack` does the work.
//!
//! ```text
//! fn walk(node: &Node, depth: Recursion) -> Result<i64, Error> {
//!     if depth.lacks_stack() {
//!         return rt::Call((node, depth), |(node, depth)| walk(node, depth.moved()))
//!             .on_large_stack()
//!             .unwrap_or_else(|_| Err(rt::error("stack overflow")).at(7, 13));
//!     }
//!     ...
//! ```

use crate::codegen::body::Body;
use crate::codegen::code::Code;
use crate::codegen::ident;
use crate::ir::Type;
use crate::runtime::index::{item, method};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Body<'_, '_> {
    /// The statement with which a recursive function starts.
    pub(in crate::codegen) fn stack_guard(&mut self) -> TokenStream {
        let (depth, name) = (self.depth.clone(), ident(&self.generator.names.functions[self.id.0]));
        let params: Vec<Ident> =
            self.function.params.iter().map(|&param| self.name(param)).collect();
        let (lacks_stack, moved) =
            (self.generator.method(method::lacks_stack), self.generator.method(method::moved));
        let resumed = quote!(#name(#(#params,)* #depth.#moved()));
        let (import, call) = self.on_large_stack(&[params, vec![depth.clone()]].concat(), &resumed);
        let error = self.call(item::error, [Code::text("stack overflow")]);
        let (overflow, _) =
            self.check(Code::owned(quote!(Err(#error))), self.function.item.span).without_try();
        quote!(if #depth.#lacks_stack() { #import return #call.unwrap_or_else(|_| #overflow); })
    }

    /// The statements that evaluate `work` on a large stack, or where they are if there is none.
    pub(in crate::codegen) fn preferring_large_stack(&mut self, work: &TokenStream) -> TokenStream {
        let params: Vec<Ident> =
            self.function.params.iter().map(|&param| self.name(param)).collect();
        let ((import, call), path) =
            (self.on_large_stack(&params, work), self.generator.rt(item::Call));
        quote!(#import #call.unwrap_or_else(|#path(args, function)| function(args)))
    }

    /// A call that evaluates `work` with these variables, and the import that it needs.
    fn on_large_stack(
        &mut self,
        variables: &[Ident],
        work: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let (function, program) = (self.function, self.generator.program);
        let mut types =
            function.params.iter().map(|&param| &function[param].ty).chain([&function.result]);
        let is_hosts = |ty: &Type| program.declared(ty).is_some_and(|ty| !ty.host_types.is_empty());
        self.generator.support.want_with_methods(item::Call);
        let import = types.any(|ty| ty.any(&is_hosts)).then(|| {
            self.generator.support.want_with_methods(item::NotSend);
            quote!(
                #[allow(unused_imports)]
                use rt::NotSend as _;
            )
        });
        (
            quote!(#import),
            quote!(rt::Call((#(#variables,)*), |(#(#variables,)*)| #work).on_large_stack()),
        )
    }
}
