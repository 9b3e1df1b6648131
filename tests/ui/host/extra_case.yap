- enum: Tier
  rust: crate::shop::Tier
  cases:
    - Basic
    - Silver
    - Gold(percent: u8)
