//! Values that an assignment copies, as YAP's are: lists, maps, numbers and the dynamic `Value`.

pub mod dynamic;
pub mod list;
pub mod lookup;
pub mod map;
pub mod number;
pub mod order;
pub mod queue;
pub mod show;
pub mod value;
