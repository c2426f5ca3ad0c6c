//! Plans across a design space.

mod variable;
