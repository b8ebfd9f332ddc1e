//! The options that choose an error-tolerant semantics.

use clap::{Args, ValueEnum};
use owlq::{Doubt, Semantics, Tolerant};

use super::{Context, Failure, terminal};

#[derive(Args, Clone)]
pub(super) struct Tolerance {
    /// Avoid an error: answer from some repair, from every repair, or from their intersection
    #[arg(long, value_enum, ignore_case = true)]
    semantics: Option<SemanticsName>,
    /// An entailment that is an error; with none, the error is the inconsistency
    #[arg(long, value_name = "AXIOM")]
    unwanted: Vec<String>,
    /// Which axioms a repair may drop
    #[arg(long, value_enum, default_value = "all")]
    doubt: DoubtName,
}

#[derive(Clone, Copy, ValueEnum)]
enum SemanticsName {
    Brave,
    Cautious,
    Iar,
}

#[derive(Clone, Copy, ValueEnum)]
enum DoubtName {
    All,
    Facts,
}

impl Tolerance {
    pub(super) fn semantics(&self) -> Option<Semantics> {
        self.semantics.map(|name| match name {
            SemanticsName::Brave => Semantics::Brave,
            SemanticsName::Cautious => Semantics::Cautious,
            SemanticsName::Iar => Semantics::Iar,
        })
    }

    /// Works out the error's justifications, if a semantics is chosen.
    pub(super) fn open(&self, cx: &Context) -> Result<Option<Tolerant>, Failure> {
        let Some(semantics) = self.semantics() else {
            if self.unwanted.is_empty() || cx.interactive {
                return Ok(None);
            }
            let message = "--unwanted needs --semantics brave, cautious or iar";
            return Err(Failure::Usage(message.to_owned()));
        };
        let doubt = match self.doubt {
            DoubtName::All => Doubt::All,
            DoubtName::Facts => Doubt::Facts,
        };
        let unwanted: Vec<_> = self.unwanted.iter().map(String::as_str).collect();
        let tolerant = cx.kb.tolerating(semantics, &unwanted, doubt, cx.control);
        terminal::warnings(&cx.control.take_warnings());
        Ok(Some(tolerant?))
    }
}

/// Tells someone who has met an inconsistency how to get answers all the same.
pub(super) fn advertise(cx: &mut Context) -> std::io::Result<()> {
    let set = if cx.interactive { ":set " } else { "--" };
    cx.hint(&format!(
        "`{set}semantics brave|cautious|iar` gives the answers that avoid the contradiction, \
         and `{set}doubt facts` blames only the data"
    ))
}
