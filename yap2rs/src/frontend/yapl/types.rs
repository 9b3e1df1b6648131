//! Types and their layout.

use crate::hir::Width;
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Void,
    /// An integer constant, which takes the type that its context requires.
    Untyped,
    Int(Width),
    Pointer(Rc<Type>),
    /// Raw storage of this many bytes.
    Block(u32),
    Struct(usize),
    Array(Rc<Type>, u32),
}

pub const BYTE: Type = Type::Int(Width::U8);
pub const INT: Type = Type::Int(Width::I16);
pub const WORD: Type = Type::Int(Width::U16);

#[derive(Clone, PartialEq)]
pub struct Struct {
    pub name: String,
    /// The name, type and offset of each field. It is empty until the struct has been defined.
    pub fields: Vec<(String, Type, u32)>,
    pub size: u32,
    pub alignment: u32,
}

impl Type {
    pub fn built_in(name: &str) -> Option<Self> {
        Some(match name {
            "byte" | "uint8" => BYTE,
            "int" | "int16" => INT,
            "uint16" => WORD,
            "block32" => Self::Block(4),
            "block64" => Self::Block(8),
            "block128" => Self::Block(16),
            "void" => Self::Void,
            _ => return None,
        })
    }

    pub fn pointer(self) -> Self {
        Self::Pointer(Rc::new(self))
    }

    /// The integer that holds a value of this type, if one does.
    pub fn width(&self) -> Option<Width> {
        match self {
            Self::Int(width) => Some(*width),
            Self::Pointer(_) => Some(Width::U16),
            Self::Void | Self::Untyped | Self::Block(_) | Self::Struct(_) | Self::Array(..) => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Untyped)
    }

    pub fn size(&self, structs: &[Struct]) -> u32 {
        match self {
            Self::Void => 0,
            Self::Int(Width::U8) => 1,
            Self::Untyped | Self::Int(_) | Self::Pointer(_) => 2,
            Self::Block(size) => *size,
            Self::Struct(id) => structs[*id].size,
            Self::Array(item, length) => item.size(structs).saturating_mul(*length),
        }
    }

    pub fn alignment(&self, structs: &[Struct]) -> u32 {
        match self {
            Self::Block(_) => 4,
            Self::Struct(id) => structs[*id].alignment,
            Self::Array(item, _) => item.alignment(structs),
            Self::Void | Self::Untyped | Self::Int(_) | Self::Pointer(_) => {
                self.size(structs).max(1)
            }
        }
    }

    pub fn name(&self, structs: &[Struct]) -> String {
        match self {
            Self::Void => "void".to_owned(),
            Self::Untyped => "an integer constant".to_owned(),
            Self::Int(Width::U8) => "byte".to_owned(),
            Self::Int(Width::I16) => "int16".to_owned(),
            Self::Int(_) => "uint16".to_owned(),
            Self::Pointer(target) => format!("@{}", target.name(structs)),
            Self::Block(size) => format!("block{}", size * 8),
            Self::Struct(id) => structs[*id].name.clone(),
            Self::Array(item, length) => format!("{}[{length}]", item.name(structs)),
        }
    }
}
