//! The built-in functions that change nothing in place.

use super::World;
use crate::ir::{Builtin, Overflow};
use crate::runtime::common::error::Result;
use crate::runtime::common::files;
use crate::runtime::common::text;
use crate::runtime::copied::dynamic;
use crate::runtime::copied::list;
use crate::runtime::copied::number;
use crate::runtime::copied::value::Value;

pub fn call(
    builtin: Builtin,
    overflow: Overflow,
    args: &[Value],
    world: &mut dyn World,
) -> Result<Option<Value>> {
    use Builtin as B;
    let int = |index: usize| args[index].as_int();
    let number = |index: usize| args[index].as_number();
    let text = |index: usize| args[index].as_text();
    let traps = overflow == Overflow::Trap;
    Ok(Some(match builtin {
        B::Int => args[0].read_int()?.into(),
        B::Float => args[0].read_float()?.into(),
        B::Abs if traps => number(0)?.exact_magnitude()?.into(),
        B::Abs => number(0)?.magnitude().into(),
        B::Min => number(0)?.lesser(number(1)?).into(),
        B::Max => number(0)?.greater(number(1)?).into(),
        B::Sqrt => args[0].as_float()?.sqrt().into(),
        B::Floor => number(0)?.rounded(f64::floor)?.into(),
        B::Ceil => number(0)?.rounded(f64::ceil)?.into(),
        B::Round => number(0)?.rounded(f64::round)?.into(),
        B::Range => list::range_of(int(0)?, int(1)?, int(2)?, Value::Int)?.into(),
        B::Repeat => {
            // Copies share their data here, but must be refused where compiled code refuses them.
            let inner = match &args[0] {
                Value::List(items) => items.len() * size_of::<i64>(),
                Value::Str(text) => text.len(),
                _ => 0,
            };
            list::room_for(int(1)?.into(), inner)?;
            list::repeat(args[0].clone(), int(1)?)?.into()
        }
        B::Len => args[0].length()?.into(),
        B::Contains => args[0].has(&args[1])?.into(),
        B::IndexOf => args[0].position_of(&args[1])?.into(),
        B::Slice => args[0].section(int(1)?, int(2)?)?,
        B::Sorted => dynamic::sorted_values(args[0].convert()?)?.into(),
        B::Reversed => list::reversed(args[0].convert::<Vec<Value>>()?).into(),
        B::Sum if traps => number::exact_sum_numbers(&args[0].convert::<Vec<_>>()?)?.into(),
        B::Sum => number::sum_numbers(&args[0].convert::<Vec<_>>()?).into(),
        B::Keys => args[0].all_keys()?.into(),
        B::Values => args[0].all_values()?.into(),
        B::Split if args.len() == 1 => pieces(text(0)?.split_whitespace()),
        B::Split => pieces(text::split(text(0)?, text(1)?)?),
        B::Join => args[0].convert::<Vec<String>>()?.join(text(1)?).into(),
        B::Lines => pieces(text::lines(text(0)?)),
        B::Chars => pieces(text::chars(text(0)?)),
        B::Trim => text(0)?.trim().into(),
        B::Upper => text(0)?.to_uppercase().into(),
        B::Lower => text(0)?.to_lowercase().into(),
        B::Replace => text(0)?.replace(text(1)?, text(2)?).into(),
        B::StartsWith => text(0)?.starts_with(text(1)?).into(),
        B::EndsWith => text(0)?.ends_with(text(1)?).into(),
        B::Ord => text::ord(text(0)?)?.into(),
        B::Chr => text::chr(int(0)?)?.to_string().into(),
        B::HasInput => world.has_input()?.into(),
        B::Input => world.input()?.into(),
        B::Args => world.args()?.into(),
        B::ReadFile => files::read_file(text(0)?)?.into(),
        B::WriteFile => return files::write_file(text(0)?, text(1)?).map(|()| None),
        B::AppendFile => return files::append_file(text(0)?, text(1)?).map(|()| None),
        B::FileExists => files::file_exists(text(0)?).into(),
        B::Str
        | B::Pow
        | B::Get
        | B::Write
        | B::Exit
        | B::Fail
        | B::Push
        | B::Pop
        | B::Insert
        | B::Remove => {
            unreachable!("{builtin:?} is another operation in the IR")
        }
    }))
}

fn pieces<'a>(pieces: impl Iterator<Item = &'a str>) -> Value {
    pieces.collect::<Vec<_>>().into()
}
