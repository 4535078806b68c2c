//! A list that is narrowed by typing.
