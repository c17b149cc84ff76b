//! `bdsp compat`.

mod revision;

use std::io::Write;
use std::path::{Path, PathBuf};

use bdsp_editor::Project;
use bdsp_formats::schema::Typed;
use bdsp_formats::{Node, json};
use bdsp_schema::{Break, Breaks, Comparison, Schema, Warning};
use clap::{Args, ValueEnum};

use crate::annotation::{self, Place, Severity, annotate};
use crate::failure::Failure;
use crate::output::{Content, Output};
use crate::screen::{ERROR, SUCCESS, WARNING, escape};

/// List the changes to a schema that break old readers or old data
#[derive(Args)]
#[command(override_usage = "\
bdsp compat [OPTIONS] <OLD> <NEW>
       bdsp compat [OPTIONS] --against <REV> <SCHEMA>")]
#[command(after_help = "\
Old readers break if code generated from OLD cannot read what NEW writes.
Old data breaks if code generated from NEW cannot read what OLD wrote.
A warning is a likely loss, such as an optional key that went while another came.

Examples:
  bdsp compat released/shop.bdspschema shop.bdspschema
  bdsp compat --against origin/main --strict shop.bdspschema
  bdsp compat old.bdspschema new.bdspschema --require old-data --json")]
pub(crate) struct Compat {
    /// The schema as it was; with --against, the one schema
    old: PathBuf,
    /// The schema as it is to be
    #[arg(required_unless_present = "against", conflicts_with = "against")]
    new: Option<PathBuf>,
    /// Compare with the schema and its imports as they were at this git revision
    #[arg(long, value_name = "REV")]
    against: Option<String>,
    /// Also fail on warnings
    #[arg(long)]
    strict: bool,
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
        let found = self.compare()?;
        let passes = !found.breaks.iter().any(|it| self.require.covers(it.side))
            && (found.warnings.is_empty() || !self.strict);
        let printed = if self.json {
            print_json(&found, passes)
        } else {
            self.print_text(&found)
        };
        if annotation::is_wanted() {
            self.annotate(&found);
        }
        if passes {
            printed
        } else {
            Err(Failure::check_failed(printed))
        }
    }

    fn new_path(&self) -> &Path {
        self.new.as_ref().unwrap_or(&self.old)
    }

    /// Shows each finding at its member in the new schema, or else at the top of that file.
    fn annotate(&self, found: &Comparison) {
        let file = self.new_path();
        // A pipe cannot be read twice.
        let project = bdsp_fs::is_regular_file(file).then(|| Project::load(file));
        let show = |fails: bool, path: &str, message: String| {
            let place = project.as_ref().map(|project| {
                let (file, line) = project
                    .locate(&self.with_new_name(path))
                    .unwrap_or((file, 1));
                Place::line(file, line)
            });
            let severity = if fails {
                Severity::Error
            } else {
                Severity::Warning
            };
            annotate(severity, place.as_ref(), &message);
        };
        for change in &found.breaks {
            show(
                self.require.covers(change.side),
                &change.path,
                change.to_string(),
            );
        }
        for Warning { path, reason, .. } in &found.warnings {
            show(self.strict, path, format!("{path}: {reason}"));
        }
    }

    /// A finding's `path`, which starts with the old name of its type, as the new schema has it.
    fn with_new_name(&self, path: &str) -> String {
        match self
            .type_name
            .as_ref()
            .and_then(|names| names.split_once('='))
        {
            Some((old, new)) => path.replacen(old, new, 1),
            None => path.to_owned(),
        }
    }

    fn compare(&self) -> Result<Comparison, Failure> {
        let new_path = self.new_path();
        let (old, new, old_path) = match &self.against {
            None => (
                Schema::load(&self.old)?,
                Schema::load(new_path)?,
                self.old.display().to_string(),
            ),
            Some(revision) => {
                let new = Schema::load(new_path)?;
                (
                    revision::load(revision, new_path)?,
                    new,
                    format!("{revision}:{}", new_path.display()),
                )
            }
        };
        let Some(names) = &self.type_name else {
            return Ok(Comparison::of(&old, &new));
        };
        let (old_name, new_name) = names.split_once('=').unwrap_or((names, names));
        Typed::new(&old, old_name).map_err(|error| Failure::in_file(old_path, &error))?;
        Typed::new(&new, new_name).map_err(|error| Failure::in_file(new_path.display(), &error))?;
        Comparison::of_types(&old, old_name, &new, new_name)
            .ok_or_else(|| Failure::new("no such type"))
    }

    fn print_text(&self, found: &Comparison) -> Result<(), Failure> {
        let mut output = Output::create(None, Content::Styled)?;
        for (side, all_clear) in [
            (Breaks::OldReaders, "old readers keep working"),
            (Breaks::OldData, "old data stays readable"),
        ] {
            let mut changes = found
                .breaks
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
        if !found.warnings.is_empty() {
            let style = if self.strict { ERROR } else { WARNING };
            writeln!(output, "{style}warnings:{style:#}")?;
        }
        for Warning { path, reason, .. } in &found.warnings {
            writeln!(output, "  {}: {}", escape(path), escape(reason))?;
        }
        output.finish()
    }
}

fn print_json(found: &Comparison, passes: bool) -> Result<(), Failure> {
    let entry = |path: &str, reason: &str| {
        Node::Dict(vec![
            ("path".into(), path.into()),
            ("reason".into(), reason.into()),
        ])
    };
    let list = |side| {
        let breaks = found.breaks.iter().filter(|it| it.side == side);
        Node::List(breaks.map(|it| entry(&it.path, &it.reason)).collect())
    };
    let mut report = vec![
        ("compatible".into(), Node::Bool(passes)),
        ("old_readers".into(), list(Breaks::OldReaders)),
        ("old_data".into(), list(Breaks::OldData)),
    ];
    if !found.warnings.is_empty() {
        let warnings = found.warnings.iter().map(|it| entry(&it.path, &it.reason));
        report.push(("warnings".into(), Node::List(warnings.collect())));
    }
    let mut output = Output::create(None, Content::Text)?;
    json::Writer::new(&mut output, json::Layout::Pretty).write(&Node::Dict(report))?;
    output.finish()
}
