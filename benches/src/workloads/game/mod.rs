//! A game's saved state: nested structs, enums, options and small lists.

mod proto;

use anyhow::Result;
use fastrand::Rng;

use self::keyed::{Action, Class, Item, Pet, Player, Position, Rarity, World};
use super::{one_of, seeded, several, typed};
use crate::Entry;

records! {
    choices {
        pub enum Class { Warrior, Ranger, Mage, Healer }
        pub enum Rarity { Common, Rare, Legendary }
    }
    records {
        pub struct World<S> {
            pub tick: u64,
            pub players: Vec<Player<S>>,
        }

        pub struct Player<S> {
            pub id: u64,
            pub name: S,
            pub class: Class,
            pub level: u16,
            pub health: f32,
            pub online: bool,
            pub position: Position,
            pub action: Action<S>,
            pub guild: Option<S>,
            pub pet: Option<Pet<S>>,
            pub inventory: Vec<Item<S>>,
            pub quests: Vec<u32>,
        }

        pub struct Position {
            pub x: f64,
            pub y: f64,
            pub z: f64,
        }

        pub enum Action<S> {
            Idle,
            Walking(Position),
            Fighting { target: u64, damage: i32 },
            Saying(S),
        }

        pub struct Pet<S> {
            pub name: S,
            pub level: u16,
            pub position: Position,
        }

        pub struct Item<S> {
            pub name: S,
            pub rarity: Rarity,
            pub count: u8,
            pub durability: Option<u16>,
        }
    }
}

pub(super) fn owned() -> Result<Vec<Entry>> {
    let world = vec![sample()];
    let entries = typed::entries::<World<String>, keyless::World<String>>(&world)?;
    typed::with_prost::<_, proto::World>(entries, world)
}

pub(super) fn borrowed() -> Result<Vec<Entry>> {
    typed::entries::<World<&str>, keyless::World<&str>>(&[sample()])
}

pub(super) fn sample() -> World<String> {
    World {
        tick: 81_442_907,
        players: seeded(3000, player),
    }
}

fn player(rng: &mut Rng) -> Player<String> {
    let classes = [Class::Warrior, Class::Ranger, Class::Mage, Class::Healer];
    let guilds = ["Night Watch", "Les Égarés", "Order of the Broken Wheel"];
    Player {
        id: rng.u64(..1 << 48),
        name: name(rng),
        class: one_of(rng, &classes),
        level: rng.u16(1..400),
        health: rng.f32() * 100.0,
        online: rng.bool(),
        position: position(rng),
        action: action(rng),
        guild: rng.bool().then(|| one_of(rng, &guilds).into()),
        pet: (rng.u8(..3) == 0).then(|| Pet {
            name: name(rng),
            level: rng.u16(1..60),
            position: position(rng),
        }),
        inventory: several(rng, 0..=8, item),
        quests: several(rng, 0..=6, |rng| rng.u32(..100_000)),
    }
}

fn name(rng: &mut Rng) -> String {
    String::from_iter(several(rng, 3..=14, Rng::lowercase))
}

fn position(rng: &mut Rng) -> Position {
    let [x, y, z] = [(); 3].map(|()| rng.f64() * 8000.0 - 4000.0);
    Position { x, y, z }
}

fn action(rng: &mut Rng) -> Action<String> {
    let lines = ["gg", "meet at the north gate", "selling 20 iron ore, cheap"];
    match rng.u8(..4) {
        0 => Action::Idle,
        1 => Action::Walking(position(rng)),
        2 => Action::Fighting {
            target: rng.u64(..1 << 48),
            damage: rng.i32(-200..2000),
        },
        _ => Action::Saying(one_of(rng, &lines).into()),
    }
}

fn item(rng: &mut Rng) -> Item<String> {
    let names = ["axe", "rope", "iron ore", "healing potion", "oak longbow"];
    Item {
        name: one_of(rng, &names).into(),
        rarity: one_of(rng, &[Rarity::Common, Rarity::Rare, Rarity::Legendary]),
        count: rng.u8(1..100),
        durability: rng.bool().then(|| rng.u16(..1000)),
    }
}
