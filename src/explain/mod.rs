//! Explanations, debugging, repair and error-tolerant semantics. Imports everything above `api`.
