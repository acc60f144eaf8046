//! The facts of OpenGL, read from the registry and the reference pages into one table.
