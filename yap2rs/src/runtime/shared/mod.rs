//! Values that an assignment shares, as those of YARTBML, Yeep and Yo are: arrays, cells and the
//! dynamic `Object`.

pub mod array;
pub mod display;
pub mod object;
pub mod rope;
pub mod table;
