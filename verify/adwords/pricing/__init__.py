"""Price rules beyond the exponential: the ladder, the best rule by LP, and hard instances for any rule."""
