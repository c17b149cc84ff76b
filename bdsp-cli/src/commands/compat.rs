//! `bdsp compat`.

use std::io::Write;
use std::path::{Path, PathBuf};

use bdsp_formats::schema::Typed;
use bdsp_formats::{Node, json};
use bdsp_schema::{Break, Breaks, Schema};
use clap::{Args, ValueEnum};

use crate::failure::Failure;
use crate::output::{Content, Output};
use crate::screen::{ERROR, SUCCESS, WARNING, escape};

/// List the changes to a schema that break old readers or old data
#[derive(Args)]
#[command(after_help = "\
Old readers break if code generated from OLD cannot read what NEW writes.
Old data breaks if code generated from NEW cannot read what OLD wrote.

Examples:
  bdsp compat released/shop.bdspschema shop.bdspschema
  bdsp compat old.bdspschema new.bdspschema --require old-data --json")]
pub(crate) struct Compat {
    /// The schema as it was
    old: PathBuf,
    /// The schema as it is to be
    new: PathBuf,
    /// What must keep working; other breaks are listed, but do not fail the check
    #[arg(long, value_name = "SIDE", default_value = "both")]
    require: Requirement,
    /// Compare only this type; write OLD_NAME=NEW_NAME if it was renamed
    #[arg(long = "type", value_name = "TYPE")]
    type_name: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Requirement {
    Both,
    OldReaders,
    OldData,
}

impl Requirement {
    fn covers(self, side: Breaks) -> bool {
        match self {
            Self::Both => true,
            Self::OldReaders => side == Breaks::OldReaders,
            Self::OldData => side == Breaks::OldData,
        }
    }
}

impl Compat {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let breaks = self.compare(&Schema::load(&self.old)?, &Schema::load(&self.new)?)?;
        let passes = !breaks.iter().any(|change| self.require.covers(change.side));
        let printed = if self.json {
            print_json(&breaks, passes)
        } else {
            self.print_text(&breaks)
        };
        if passes {
            printed
        } else {
            Err(Failure::check_failed(printed))
        }
    }

    fn compare(&self, old: &Schema, new: &Schema) -> Result<Vec<Break>, Failure> {
        let Some(names) = &self.type_name else {
            return Ok(bdsp_schema::compat(old, new));
        };
        let (old_name, new_name) = names.split_once('=').unwrap_or((names, names));
        let expect = |path: &Path, schema, name| {
            Typed::new(schema, name).map_err(|error| Failure::in_file(path.display(), &error))
        };
        expect(&self.old, old, old_name)?;
        expect(&self.new, new, new_name)?;
        bdsp_schema::compat_types(old, old_name, new, new_name)
            .ok_or_else(|| Failure::new("no such type"))
    }

    fn print_text(&self, breaks: &[Break]) -> Result<(), Failure> {
        let mut output = Output::create(None, Content::Styled)?;
        for (side, all_clear) in [
            (Breaks::OldReaders, "old readers keep working"),
            (Breaks::OldData, "old data stays readable"),
        ] {
            let mut changes = breaks
                .iter()
                .filter(|change| change.side == side)
                .peekable();
            match changes.peek() {
                None => writeln!(output, "{SUCCESS}{all_clear}{SUCCESS:#}")?,
                Some(_) if self.require.covers(side) => {
                    writeln!(output, "{ERROR}{side}:{ERROR:#}")?
                }
                Some(_) => writeln!(output, "{WARNING}{side} (allowed):{WARNING:#}")?,
            }
            for Break { path, reason, .. } in changes {
                writeln!(output, "  {}: {}", escape(path), escape(reason))?;
            }
        }
        output.finish()
    }
}

fn print_json(breaks: &[Break], passes: bool) -> Result<(), Failure> {
    let list = |side| {
        let entry = |change: &Break| {
            Node::Dict(vec![
                ("path".into(), change.path.as_str().into()),
                ("reason".into(), change.reason.as_str().into()),
            ])
        };
        Node::List(
            breaks
                .iter()
                .filter(|change| change.side == side)
                .map(entry)
                .collect(),
        )
    };
    let report = Node::Dict(vec![
        ("compatible".into(), Node::Bool(passes)),
        ("old_readers".into(), list(Breaks::OldReaders)),
        ("old_data".into(), list(Breaks::OldData)),
    ]);
    let mut output = Output::create(None, Content::Text)?;
    json::Writer::new(&mut output, json::Layout::Pretty).write(&report)?;
    output.finish()
}
