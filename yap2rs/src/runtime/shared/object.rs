//! The dynamic value of programs whose arrays, tables and functions are shared.

use super::array::{Array, Identity, Null};
use super::display::{Open, Plain, plain};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::{Result, error};
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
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
    Str(Rc<str>),
    Array(Array<Object>),
    Table(Rc<Table>),
    Function(Rc<Function>),
}

/// Keys and values in the order of their arrival. A large table also has an index.
#[derive(Default)]
pub struct Table {
    entries: RefCell<Vec<(Object, Object)>>,
    index: RefCell<HashMap<Key, usize>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Key(Option<i64>, Option<bool>, Option<Rc<str>>);

impl From<&Object> for Key {
    fn from(key: &Object) -> Self {
        match key {
            Object::Int(n) => Self(Some(*n), None, None),
            Object::Bool(b) => Self(None, Some(*b), None),
            Object::Str(text) => Self(None, None, Some(text.clone())),
            _ => Self(None, None, None),
        }
    }
}

impl Table {
    fn place_of(&self, key: &Object) -> Option<usize> {
        let entries = self.entries.borrow();
        if entries.len() > 8 {
            return self.index.borrow().get(&key.into()).copied();
        }
        entries.iter().position(|(other, _)| other == key)
    }

    pub fn look_up(&self, key: &Object) -> Option<Object> {
        self.place_of(key).map(|place| self.entries.borrow()[place].1.clone())
    }

    /// Like `look_up`, with no string to make for a small table.
    pub fn look_up_name(&self, name: &str) -> Option<Object> {
        let entries = self.entries.borrow();
        if entries.len() > 8 {
            return self.look_up(&name.into());
        }
        let is_named = |key: &Object| matches!(key, Object::Str(text) if **text == *name);
        entries.iter().find(|(key, _)| is_named(key)).map(|(_, value)| value.clone())
    }

    pub fn enter(&self, key: Object, value: Object) {
        let place = self.place_of(&key);
        let (mut entries, mut index) = (self.entries.borrow_mut(), self.index.borrow_mut());
        match place {
            Some(place) => entries[place].1 = value,
            None => entries.push((key, value)),
        }
        while entries.len() > 8 && index.len() < entries.len() {
            let next = index.len();
            index.insert((&entries[next].0).into(), next);
        }
    }
}

impl FromIterator<(Object, Object)> for Object {
    fn from_iter<I: IntoIterator<Item = (Self, Self)>>(entries: I) -> Self {
        let table = Table::default();
        entries.into_iter().for_each(|(key, value)| table.enter(key, value));
        Self::Table(Rc::new(table))
    }
}

/// A table from keys and values in turn.
pub fn table(entries: &[Object]) -> Object {
    entries.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect()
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
            (Self::Str(a), Self::Str(b)) => a == b,
            (Self::Array(a), Self::Array(b)) => a.identity() == b.identity(),
            (Self::Table(a), Self::Table(b)) => Rc::ptr_eq(a, b),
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
            Self::Table(table) if !open.insert(table.identity()) => f.write_str("{...}"),
            Self::Table(table) => {
                f.write_str("{")?;
                for (index, (key, value)) in table.entries.borrow().iter().enumerate() {
                    write!(f, "{}{}: ", if index == 0 { "" } else { ", " }, plain(key))?;
                    value.write_plainly(f, open)?;
                }
                open.remove(&table.identity());
                f.write_str("}")
            }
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
        Self::Str(text.into())
    }
}

impl From<String> for Object {
    fn from(text: String) -> Self {
        Self::Str(text.into())
    }
}

impl From<Array<Object>> for Object {
    fn from(array: Array<Object>) -> Self {
        Self::Array(array)
    }
}

impl<T: Into<Object>> From<Option<T>> for Object {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}
