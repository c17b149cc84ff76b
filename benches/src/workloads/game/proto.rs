//! The game's state as Protocol Buffers messages.

use super::{keyed, typed::convert};

#[derive(PartialEq, prost::Message)]
pub struct World {
    #[prost(uint64, tag = "1")]
    tick: u64,
    #[prost(message, repeated)]
    players: Vec<Player>,
}

#[derive(PartialEq, prost::Message)]
struct Player {
    #[prost(uint64, tag = "1")]
    id: u64,
    #[prost(string)]
    name: String,
    #[prost(int32)]
    class: i32,
    #[prost(uint32)]
    level: u32,
    #[prost(float)]
    health: f32,
    #[prost(bool)]
    online: bool,
    #[prost(message, required)]
    position: Position,
    #[prost(oneof = "Action", tags = "8, 9, 10")]
    action: Option<Action>,
    #[prost(string, optional)]
    guild: Option<String>,
    #[prost(message, optional)]
    pet: Option<Pet>,
    #[prost(message, repeated)]
    inventory: Vec<Item>,
    #[prost(uint32, repeated)]
    quests: Vec<u32>,
}

#[derive(PartialEq, prost::Message)]
struct Position {
    #[prost(double, tag = "1")]
    x: f64,
    #[prost(double)]
    y: f64,
    #[prost(double)]
    z: f64,
}

#[derive(PartialEq, prost::Oneof)]
enum Action {
    #[prost(message, tag = "8")]
    Walking(Position),
    #[prost(message, tag = "9")]
    Fighting(Fight),
    #[prost(string, tag = "10")]
    Saying(String),
}

#[derive(PartialEq, prost::Message)]
struct Fight {
    #[prost(uint64, tag = "1")]
    target: u64,
    #[prost(sint32)]
    damage: i32,
}

#[derive(PartialEq, prost::Message)]
struct Pet {
    #[prost(string, tag = "1")]
    name: String,
    #[prost(uint32)]
    level: u32,
    #[prost(message, required)]
    position: Position,
}

#[derive(PartialEq, prost::Message)]
struct Item {
    #[prost(string, tag = "1")]
    name: String,
    #[prost(int32)]
    rarity: i32,
    #[prost(uint32)]
    count: u32,
    #[prost(uint32, optional)]
    durability: Option<u32>,
}

impl From<keyed::World<String>> for World {
    fn from(world: keyed::World<String>) -> Self {
        Self {
            tick: world.tick,
            players: convert(world.players),
        }
    }
}

impl From<keyed::Player<String>> for Player {
    fn from(player: keyed::Player<String>) -> Self {
        Self {
            id: player.id,
            name: player.name,
            class: player.class as i32,
            level: player.level.into(),
            health: player.health,
            online: player.online,
            position: player.position.into(),
            action: match player.action {
                keyed::Action::Idle => None,
                keyed::Action::Walking(goal) => Some(Action::Walking(goal.into())),
                keyed::Action::Fighting { target, damage } => {
                    Some(Action::Fighting(Fight { target, damage }))
                }
                keyed::Action::Saying(line) => Some(Action::Saying(line)),
            },
            guild: player.guild,
            pet: player.pet.map(|pet| Pet {
                name: pet.name,
                level: pet.level.into(),
                position: pet.position.into(),
            }),
            inventory: convert(player.inventory),
            quests: player.quests,
        }
    }
}

impl From<keyed::Position> for Position {
    fn from(keyed::Position { x, y, z }: keyed::Position) -> Self {
        Self { x, y, z }
    }
}

impl From<keyed::Item<String>> for Item {
    fn from(item: keyed::Item<String>) -> Self {
        Self {
            name: item.name,
            rarity: item.rarity as i32,
            count: item.count.into(),
            durability: item.durability.map(u32::from),
        }
    }
}
