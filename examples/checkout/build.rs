//! Compiles the discounts here rather than in a macro, so that overflow can be an error.

fn main() -> Result<(), yap2rs::Error> {
    yap2rs::Compiler::new()
        .overflow(yap2rs::Overflow::Trap)
        .deny_warnings(true)
        .build("rules/discounts.yap")?;
    Ok(())
}
