//! The `text` format: an indented tree.

use std::fmt;

use crate::explanation::{Explanation, Kind};

/// As a tree with a step on each line.
impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |term: &_| self.names.write(term);
        let mut pending: Vec<_> = self.roots.iter().rev().map(|&root| (root, 0)).collect();
        while let Some((position, depth)) = pending.pop() {
            let step = &self.nodes[position];
            let mark = if step.kind == Kind::Failed { '✗' } else { '✓' };
            write!(out, "{}{mark} ", "  ".repeat(depth))?;
            match step.remark.as_deref() {
                Some(remark) if remark.replaces_goal() => out.write_str(&remark.words(&write))?,
                Some(remark) => write!(out, "{}: {}", write(&step.goal), remark.words(&write))?,
                None => out.write_str(&write(&step.goal))?,
            }
            if let Some(location) = &step.location {
                write!(out, "  {}:{}", location.file, location.line)?;
            }
            writeln!(out)?;
            pending.extend(step.children.iter().rev().map(|&child| (child, depth + 1)));
        }
        Ok(())
    }
}
