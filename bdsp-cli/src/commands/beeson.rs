//! `bdsp beeson`.

use std::io;
use std::path::PathBuf;

use bdsp_formats::beeson::{Address, AddressHasher, Document, FolderStore, Options, Proof};
use bdsp_formats::{Error, ErrorKind, Node, json};
use bdsp_runtime::Path;
use clap::{Args, Subcommand};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};

/// Swarm addresses, field proofs and type specifications of BeeSon files
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp beeson address ada.beeson
  bdsp beeson prove ada.beeson 'friends[0].name' -o proof.json
  bdsp beeson verify proof.json --address $(bdsp beeson address ada.beeson)
  bdsp beeson types ada.beeson -o types.json")]
pub(crate) struct Beeson {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Print the Swarm address of any file
    Address {
        /// The file; standard input if absent or -
        file: Option<PathBuf>,
    },
    /// Write a proof of what one field holds
    Prove {
        /// The BeeSon file, or - for standard input
        file: PathBuf,
        /// The field, as in `orders[3].price`
        path: Path,
        #[command(flatten)]
        files: Files,
    },
    /// Check a proof against an address, and print the path and value that it proves
    Verify {
        /// The proof; standard input if absent or -
        proof: Option<PathBuf>,
        /// The file's Swarm address, from a source that you trust: 64 hex digits or a CID
        #[arg(short, long)]
        address: Address,
        /// Fail unless the proof is about this field
        #[arg(long)]
        path: Option<Path>,
    },
    /// Write a file's type specification, as the JSON that the JavaScript library uses
    Types {
        /// The BeeSon file; standard input if absent or -
        file: Option<PathBuf>,
        #[command(flatten)]
        files: Files,
    },
}

#[derive(Args)]
struct Files {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The folder that holds the file's superBeeSon tables
    #[arg(long, value_name = "FOLDER")]
    store: Option<PathBuf>,
}

impl Beeson {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self.action {
            Action::Address { file } => address(Input::open(file.as_deref())?),
            Action::Prove { file, path, files } => files
                .describe(Input::open(Some(&file))?, |document| {
                    document.prove(&path)?.to_json()
                }),
            Action::Verify {
                proof,
                address,
                path,
            } => {
                let mut input = Input::open(proof.as_deref())?;
                let proven = verify(&input.read_all()?, &address, path.as_ref());
                print_line(None, proven.map_err(|error| input.failure(&error))?)
            }
            Action::Types { file, files } => files
                .describe(Input::open(file.as_deref())?, |document| {
                    document.type_spec()?.to_json(document.layout())
                }),
        }
    }
}

impl Files {
    /// Writes the JSON that `to_json` makes of the document in `input`.
    fn describe(
        self,
        mut input: Input,
        to_json: impl FnOnce(Document) -> Result<String, Error>,
    ) -> Result<(), Failure> {
        let bytes = input.read_all()?;
        let store = self.store.map(FolderStore::new);
        let options = store
            .as_ref()
            .map_or(Options::new(), |store| Options::new().with_store(store));
        let text = Document::open(&bytes, &options)
            .and_then(to_json)
            .map_err(|error| input.failure(&error))?;
        print_line(self.output.as_deref(), text)
    }
}

fn address(mut input: Input) -> Result<(), Failure> {
    let mut hasher = AddressHasher::new();
    io::copy(&mut input, &mut hasher)?;
    print_line(None, hasher.finish().to_string())
}

/// The JSON of what a proof proves.
fn verify(proof: &[u8], address: &Address, wanted: Option<&Path>) -> Result<String, Error> {
    let proof = Proof::from_json(proof)?;
    let path = proof.path().to_string();
    if let Some(wanted) = wanted.filter(|wanted| *wanted != proof.path()) {
        return Err(Error::new(
            ErrorKind::Mismatch,
            format!("the proof is about `{path}`, not `{wanted}`"),
        ));
    }
    let value = proof.verify(address)?.into();
    // Spelled apart, so that the object around it does not count towards the value's nesting.
    let (path, value) = (
        json::to_string(&Node::String(path))?,
        json::to_string(&value)?,
    );
    Ok(format!(r#"{{"path":{path},"value":{value}}}"#))
}

fn print_line(output: Option<&std::path::Path>, line: String) -> Result<(), Failure> {
    Output::create(output, Content::Text)?.finish_with((line + "\n").as_bytes())
}
