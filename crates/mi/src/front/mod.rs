//! Internal: what the command and the playground share, so that they mean and say the same.

mod cuts;
mod dialogue;
mod inferred;
mod mix;
mod postscript;
mod report;
mod status;

pub use cuts::Cut;
pub use dialogue::User;
pub use inferred::{Account, Inferred};
pub use mix::{LayerList, Mix, Weighing, combine, minimum, one_of};
pub use postscript::postscript;
pub use report::{annotated, answer_text, remarks};
pub use status::Status;
