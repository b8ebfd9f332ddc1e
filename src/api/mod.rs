//! The public face of the library: methods of [`KnowledgeBase`], one topic a file. They take
//! strings and give `oxrdf` terms, so no internal id gets out. Imports everything below it.

mod knowledge_base;
mod loader;
mod reasoning;

pub use knowledge_base::KnowledgeBase;
pub use loader::Loader;
