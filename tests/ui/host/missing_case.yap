- enum: Tier
  rust: crate::shop::Tier
  cases:
    - Basic
