//! Names for inferred types, taken from the keys that hold them.

use std::collections::HashSet;

use heck::{ToPascalCase, ToSnakeCase};

/// Where a value stands: under a key, and then perhaps inside lists and maps.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    key: String,
    is_item: bool,
}

impl Place {
    pub(crate) fn new(key: &str) -> Self {
        Self {
            key: key.to_owned(),
            is_item: false,
        }
    }

    /// The place of this one's items or values.
    pub(crate) fn item(&self) -> Self {
        Self {
            key: self.key.clone(),
            is_item: true,
        }
    }

    pub(super) fn key(&self) -> &str {
        &self.key
    }

    fn words(&self) -> Vec<String> {
        let snake = ascii(&self.key).to_snake_case();
        let mut words: Vec<String> = snake.split_terminator('_').map(str::to_owned).collect();
        if self.is_item {
            // The items of `users_by_id` are users.
            if let Some(by) = words
                .iter()
                .position(|word| word == "by")
                .filter(|&by| by > 0)
            {
                words.truncate(by);
            }
            match words.last().and_then(|word| singular(word)) {
                Some(word) => drop(words.splice(words.len() - 1.., [word])),
                None => words.push("item".to_owned()),
            }
        }
        words
    }
}

/// The name for what `places` hold: the words that all end in, or else the first place's own.
pub(crate) fn type_name(places: &[Place]) -> String {
    let all: Vec<Vec<String>> = places.iter().map(Place::words).collect();
    let first = all.first().map_or(&[][..], Vec::as_slice);
    let mut suffixes = (0..first.len()).map(|start| &first[start..]);
    let common = suffixes.find(|suffix| all.iter().all(|words| words.ends_with(suffix)));
    let name = common.unwrap_or(first).join("_").to_pascal_case();
    let stands_alone = name.starts_with(|c: char| c.is_ascii_alphabetic()) && name != "Self";
    if stands_alone {
        name
    } else {
        format!("Item{name}")
    }
}

fn ascii(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii(), "")
}

fn singular(word: &str) -> Option<String> {
    let irregular = match word {
        "children" => Some("child"),
        "people" => Some("person"),
        "indices" => Some("index"),
        "vertices" => Some("vertex"),
        "statuses" => Some("status"),
        "aliases" => Some("alias"),
        "movies" | "cookies" | "caches" => word.strip_suffix('s'),
        _ => None,
    };
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    if let Some(word) = irregular {
        Some(word.to_owned())
    } else if word.len() < 3 || ends_in(&["ss", "us", "is", "series", "news"]) {
        None
    } else if let Some(stem) = word.strip_suffix("ies") {
        Some(format!("{stem}y"))
    } else if ends_in(&["sses", "xes", "ches", "shes"]) {
        word.strip_suffix("es").map(str::to_owned)
    } else {
        word.strip_suffix('s').map(str::to_owned)
    }
}

/// The names taken in one scope.
#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// Rises with each clash, so that many clashes take linear time.
    clashes: usize,
}

impl Names {
    /// Takes `name`, or `qualifier` and `name` together, or failing that `name` and a number.
    pub(super) fn claim(&mut self, name: &str, qualifier: &str) -> String {
        let mut choices = vec![name.to_owned()];
        if !name.starts_with(qualifier) {
            choices.push(format!("{qualifier}{name}"));
        }
        let mut choices = choices.into_iter();
        loop {
            let choice = choices.next().unwrap_or_else(|| {
                self.clashes += 1;
                format!("{name}{}", self.clashes + 1)
            });
            if self.taken.insert(choice.clone()) {
                return choice;
            }
        }
    }
}
