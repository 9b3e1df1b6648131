//! Finds the items, methods and imports that a piece of code refers to.
//!
//! Paths are resolved by scope, so a local variable hides an item. A method call is resolved by the
//! type of its receiver where that is written down: for `self`, a parameter or an annotated `let`.
//! Any other call is taken to mean every method of that name and arity on a type that the file can
//! see. That may be one too many, which the tests of `codegen::support` report as dead code; the
//! cure is to write the receiver's type, or to call `Type::method(receiver)`.

use crate::files::File;
use crate::macros;
use crate::names::{Method, Names, Scope, declared_name, type_name};
use std::collections::BTreeSet;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Token};

/// The traits of `std` that are imported for their methods, which a parser cannot look up.
const STD_TRAITS: &[(&str, &str)] = &[
    ("std::borrow::Borrow", "borrow"),
    ("std::error::Error", "source"),
    ("std::fmt::Write", "write_char write_fmt write_str"),
    ("std::hash::BuildHasher", "build_hasher hash_one"),
    ("std::hash::Hash", "hash"),
    ("std::hash::Hasher", "finish write write_u8 write_u32 write_u64 write_usize"),
    ("std::io::BufRead", "consume fill_buf lines read_line read_until"),
    ("std::io::IsTerminal", "is_terminal"),
    ("std::io::Read", "read read_exact read_to_end read_to_string"),
    ("std::io::Seek", "rewind seek stream_position"),
    ("std::io::Write", "flush write write_all write_fmt"),
    ("std::str::FromStr", "from_str"),
];

/// Types that pass method calls on to what they hold.
const POINTERS: &[&str] = &["Arc", "Box", "Cow", "Rc", "Ref", "RefMut", "std"];

/// What is known of the type that a method is looked up on.
#[derive(Clone)]
enum Receiver {
    /// A struct, an enum or a trait of the library.
    Library(String),
    /// A type of `std` or a type parameter, which has our methods only through our traits.
    Foreign,
    Unknown,
}

pub struct References<'a> {
    names: &'a Names<'a>,
    file: &'a File,
    scope: &'a Scope,
    self_type: Receiver,
    /// The variables in scope, innermost last.
    locals: Vec<(String, Receiver)>,
    /// The items that are defined or imported inside a function.
    local_items: BTreeSet<String>,
    /// Items and imports by name, and methods as `Owner::name`.
    pub found: BTreeSet<String>,
}

impl<'a> References<'a> {
    /// `self_type` is the name of the type that `Self` stands for, if it has one.
    pub fn new(names: &'a Names<'a>, file: &'a File, self_type: Option<&str>) -> Self {
        let mut references = Self {
            names,
            file,
            scope: &names.scopes[file.path.as_str()],
            self_type: Receiver::Foreign,
            locals: Vec::new(),
            local_items: BTreeSet::new(),
            found: BTreeSet::new(),
        };
        references.self_type = references.named_type(self_type);
        references
    }

    fn mention(&mut self, name: &str) {
        let is_item = self.scope.items.contains(name) && self.names.items.contains_key(name);
        if (is_item || self.names.imports.contains_key(name)) && !self.local_items.contains(name) {
            self.found.insert(name.to_owned());
        }
    }

    fn local(&self, name: &str) -> Option<&Receiver> {
        self.locals.iter().rfind(|(local, _)| local == name).map(|(_, ty)| ty)
    }

    fn mention_value(&mut self, name: &str) {
        if self.local(name).is_none() {
            self.mention(name);
        }
    }

    /// `arity` is that of a call with a dot. A path such as `Type::name` has none.
    fn mention_method(&mut self, receiver: &Receiver, name: &str, arity: Option<usize>) {
        let (names, file) = (self.names, self.file);
        let is_callable = |method: &&Method| {
            method.name == name
                && (arity.is_none() || method.arity == arity)
                && (method.is_public || method.file.path == file.path)
                && (method.file.feature.is_none() || method.file.feature == file.feature)
        };
        let candidates = names.methods.iter().filter(is_callable);
        let key = |method: &Method| format!("{}::{name}", method.owner);
        if let Receiver::Library(owner) = receiver
            && let Some(method) = candidates.clone().find(|method| method.owner == *owner)
        {
            self.found.insert(key(method));
            return;
        }
        let scope = self.scope;
        let may_be_meant = |method: &&Method| {
            if names.is_trait(&method.owner) {
                scope.items.contains(&method.owner)
            } else {
                matches!(receiver, Receiver::Unknown) && names.can_see(file, &method.owner)
            }
        };
        self.found.extend(candidates.filter(may_be_meant).map(key));
        for (path, methods) in STD_TRAITS {
            if methods.split(' ').any(|method| method == name) {
                self.found.extend(scope.imports.get(*path).cloned());
            }
        }
    }

    fn named_type(&self, name: Option<&str>) -> Receiver {
        let Some(name) = name else { return Receiver::Foreign };
        match self.names.items.get(name).filter(|_| self.scope.items.contains(name)) {
            _ if name == "Self" => self.self_type.clone(),
            Some(item) if matches!(item.syntax, syn::Item::Type(_)) => Receiver::Unknown,
            Some(_) => Receiver::Library(name.to_owned()),
            None if POINTERS.contains(&name) => Receiver::Unknown,
            None => Receiver::Foreign,
        }
    }

    fn declared_type(&self, ty: &syn::Type) -> Receiver {
        self.named_type(type_name(ty).as_deref())
    }

    fn type_of(&self, expr: &Expr) -> Receiver {
        match expr {
            Expr::Paren(inner) => self.type_of(&inner.expr),
            Expr::Reference(inner) => self.type_of(&inner.expr),
            Expr::Lit(_) => Receiver::Foreign,
            Expr::Path(path) => match path.path.get_ident().map(ToString::to_string) {
                Some(name) if name == "self" => self.self_type.clone(),
                Some(name) => self.local(&name).cloned().unwrap_or(Receiver::Unknown),
                None => Receiver::Unknown,
            },
            // A function of `std` that takes nothing, as in `io::stderr()`, gives a type of `std`.
            Expr::Call(call) if call.args.is_empty() => match &*call.func {
                Expr::Path(function)
                    if self.names.imports.contains_key(&first_name(&function.path)) =>
                {
                    Receiver::Foreign
                }
                _ => Receiver::Unknown,
            },
            _ => Receiver::Unknown,
        }
    }

    /// Forgets afterwards the variables that `visit` declares.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        visit(self);
        self.locals.truncate(outer);
    }

    /// Visits the arguments of a macro such as `format!` or `write!`.
    fn visit_arguments(&mut self, name: &str, arguments: &Punctuated<Expr, Token![,]>) {
        if let ("write" | "writeln", Some(target)) = (name, arguments.first()) {
            self.mention_method(&self.type_of(target), "write_fmt", Some(1));
        }
        for argument in arguments {
            self.visit_expr(argument);
            if let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(format), .. }) = argument {
                for placeholder in format.value().replace("{{", "").split('{').skip(1) {
                    self.mention_value(placeholder.split(['}', ':']).next().unwrap_or_default());
                }
            }
        }
    }
}

impl<'ast> Visit<'ast> for References<'_> {
    fn visit_attribute(&mut self, attribute: &'ast syn::Attribute) {
        if let syn::Meta::List(list) = &attribute.meta
            && list.path.is_ident("derive")
        {
            macros::identifiers(list.tokens.clone()).iter().for_each(|name| self.mention(name));
        }
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        if path.leading_colon.is_none() {
            self.mention(&first_name(path));
        }
        visit::visit_path(self, path);
    }

    fn visit_expr_path(&mut self, expr: &'ast syn::ExprPath) {
        let names: Vec<String> = expr.path.segments.iter().map(|s| s.ident.to_string()).collect();
        match (&expr.qself, names.as_slice()) {
            (None, [name]) if self.local(name).is_some() => return,
            (Some(qself), [name]) => {
                self.mention_method(&self.declared_type(&qself.ty), name, None)
            }
            (_, [owner, name]) => {
                // `Rc::name` is a function of the pointer, not of what it holds.
                let is_pointer = POINTERS.contains(&owner.as_str());
                let receiver = self.named_type(Some(owner.as_str()).filter(|_| !is_pointer));
                self.mention_method(&receiver, name, None);
            }
            _ => {}
        }
        visit::visit_expr_path(self, expr);
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        let receiver = self.type_of(&call.receiver);
        self.mention_method(&receiver, &call.method.to_string(), Some(call.args.len()));
        visit::visit_expr_method_call(self, call);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        let (name, tokens) = (first_name(&call.path), || call.tokens.clone());
        self.mention(&format!("{name}!"));
        if name == "matches"
            && let Ok((value, pattern, guard)) = matches_arguments.parse2(tokens())
        {
            self.visit_expr(&value);
            self.scoped(|this| {
                this.visit_pat(&pattern);
                guard.iter().for_each(|guard| this.visit_expr(guard));
            });
        } else if let Ok(arguments) = Punctuated::parse_terminated.parse2(tokens()) {
            self.visit_arguments(&name, &arguments);
        } else if let Ok(statements) = macros::statements(tokens()) {
            statements.iter().for_each(|statement| self.visit_stmt(statement));
        } else {
            macros::identifiers(tokens()).iter().for_each(|name| self.mention_value(name));
        }
    }

    fn visit_item_use(&mut self, import: &'ast syn::ItemUse) {
        if let syn::UseTree::Path(path) = &import.tree {
            self.mention(&path.ident.to_string());
        }
        visit::visit_item_use(self, import);
    }

    fn visit_use_name(&mut self, name: &'ast syn::UseName) {
        self.local_items.insert(name.ident.to_string());
    }

    fn visit_pat_ident(&mut self, pattern: &'ast syn::PatIdent) {
        let name = pattern.ident.to_string();
        if name.starts_with(char::is_uppercase) {
            self.mention(&name);
        } else {
            self.locals.push((name, Receiver::Unknown));
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_pat_type(&mut self, typed: &'ast syn::PatType) {
        visit::visit_pat_type(self, typed);
        if let syn::Pat::Ident(variable) = &*typed.pat {
            self.locals.push((variable.ident.to_string(), self.declared_type(&typed.ty)));
        }
    }

    // In the next three, the value is worked out before the pattern's variables exist.

    fn visit_local(&mut self, local: &'ast syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_expr_let(&mut self, expr: &'ast syn::ExprLet) {
        self.visit_expr(&expr.expr);
        self.visit_pat(&expr.pat);
    }

    fn visit_expr_for_loop(&mut self, expr: &'ast syn::ExprForLoop) {
        self.visit_expr(&expr.expr);
        self.scoped(|this| {
            this.visit_pat(&expr.pat);
            this.visit_block(&expr.body);
        });
    }

    fn visit_expr_if(&mut self, expr: &'ast syn::ExprIf) {
        self.scoped(|this| {
            this.visit_expr(&expr.cond);
            this.visit_block(&expr.then_branch);
        });
        expr.else_branch.iter().for_each(|(_, branch)| self.visit_expr(branch));
    }

    fn visit_block(&mut self, block: &'ast syn::Block) {
        for statement in &block.stmts {
            if let syn::Stmt::Item(item) = statement {
                self.local_items.extend(declared_name(item).map(|(name, _)| name));
            }
        }
        self.scoped(|this| visit::visit_block(this, block));
    }

    fn visit_expr_while(&mut self, expr: &'ast syn::ExprWhile) {
        self.scoped(|this| visit::visit_expr_while(this, expr));
    }

    fn visit_expr_closure(&mut self, closure: &'ast syn::ExprClosure) {
        self.scoped(|this| visit::visit_expr_closure(this, closure));
    }

    fn visit_arm(&mut self, arm: &'ast syn::Arm) {
        self.scoped(|this| visit::visit_arm(this, arm));
    }

    fn visit_item_fn(&mut self, function: &'ast syn::ItemFn) {
        self.scoped(|this| visit::visit_item_fn(this, function));
    }
}

fn first_name(path: &syn::Path) -> String {
    path.segments.first().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

/// Parses `value, pattern if guard`.
fn matches_arguments(input: ParseStream<'_>) -> syn::Result<(Expr, syn::Pat, Option<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}
