//! The editor: a page on which a designer makes fixes, and the server behind it.

#![allow(dead_code)]

mod workbench;
