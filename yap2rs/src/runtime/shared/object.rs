//! The dynamic value of programs whose arrays, tables and functions are shared.

use super::array::{Array, Identity, Null};
use super::display::{Open, Plain};
use super::rope::Rope;
use super::table::Table;
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::{Result, error};
use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

/// A value whose type is known only at run time.
#[derive(Clone, Default)]
pub enum Object {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rope),
    Array(Array<Object>),
    Table(Table<Object>),
    Function(Rc<Function>),
}

pub type Code = dyn Fn(&[Object], Depth) -> Result<Object>;

pub struct Function {
    /// How it prints.
    pub text: Cow<'static, str>,
    /// The name of a built-in, which is the same function wherever it is mentioned.
    pub builtin: Option<String>,
    pub code: Box<Code>,
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:p}", self.text, self.code)
    }
}

impl From<Function> for Object {
    fn from(function: Function) -> Self {
        Self::Function(Rc::new(function))
    }
}

/// A function of the program, with the variables that it has captured.
pub fn closure<C: 'static>(
    text: impl Into<Cow<'static, str>>,
    arity: usize,
    captured: C,
    body: fn(&C, &[Object], Depth) -> Object,
) -> Object {
    let code = move |args: &[Object], depth: Depth| match args.len() {
        count if count == arity => Ok(body(&captured, args, depth.deeper()?)),
        count => Err(error(format_args!("wrong number of arguments. want={arity}. got={count}"))),
    };
    Function { text: text.into(), builtin: None, code: Box::new(code) }.into()
}

pub fn builtin<T: Into<Object>>(
    text: &'static str,
    name: impl Into<String>,
    body: impl Fn(&[Object]) -> Result<T> + 'static,
) -> Object {
    Function {
        text: text.into(),
        builtin: Some(name.into()),
        code: Box::new(move |args, _| body(args).map(T::into)),
    }
    .into()
}

/// Scalars and strings by value, and all else by identity.
impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Str(a), Self::Str(b)) => **a == **b,
            (Self::Array(a), Self::Array(b)) => a.identity() == b.identity(),
            (Self::Table(a), Self::Table(b)) => a.identity() == b.identity(),
            (Self::Function(a), Self::Function(b)) => {
                Rc::ptr_eq(a, b) || a.builtin.is_some() && a.builtin == b.builtin
            }
            _ => false,
        }
    }
}

impl Plain for Object {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, open: &mut Open) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(b) => b.write_plainly(f, open),
            Self::Int(n) => n.write_plainly(f, open),
            Self::Float(x) => x.write_plainly(f, open),
            Self::Str(text) => f.write_str(text),
            Self::Array(array) => array.write_plainly(f, open),
            Self::Function(function) => f.write_str(&function.text),
            Self::Table(table) => table.write_plainly(f, open),
        }
    }
}

impl From<Null> for Object {
    fn from(_: Null) -> Self {
        Self::Null
    }
}

impl From<()> for Object {
    fn from((): ()) -> Self {
        Null.into()
    }
}

impl From<bool> for Object {
    fn from(b: bool) -> Self {
        Self::Bool(b)
    }
}

impl From<i64> for Object {
    fn from(n: i64) -> Self {
        Self::Int(n)
    }
}

impl From<f64> for Object {
    fn from(x: f64) -> Self {
        Self::Float(x)
    }
}

impl From<&str> for Object {
    fn from(text: &str) -> Self {
        Self::Str(Rope::from(text.to_owned()))
    }
}

impl From<String> for Object {
    fn from(text: String) -> Self {
        Self::Str(Rope::from(text))
    }
}

impl From<Array<Object>> for Object {
    fn from(array: Array<Object>) -> Self {
        Self::Array(array)
    }
}

impl From<Table<Object>> for Object {
    fn from(table: Table<Object>) -> Self {
        Self::Table(table)
    }
}

impl<T: Into<Object>> From<Option<T>> for Object {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}
