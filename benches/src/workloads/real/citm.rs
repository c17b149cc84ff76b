//! A concert hall's catalogue: many small structs of integers, short lists and maps.
#![allow(non_snake_case, reason = "every derive then writes the file's keys")]

use std::collections::BTreeMap;

type Names = BTreeMap<String, String>;

keyed_records! {
    pub struct Catalog {
        areaNames: Names,
        audienceSubCategoryNames: Names,
        blockNames: Names,
        events: BTreeMap<String, Event>,
        performances: Vec<Performance>,
        seatCategoryNames: Names,
        subTopicNames: Names,
        subjectNames: Names,
        topicNames: Names,
        topicSubTopics: BTreeMap<String, Vec<u32>>,
        venueNames: Names,
    }

    struct Event {
        description: Option<String>,
        id: u32,
        logo: Option<String>,
        name: String,
        subTopicIds: Vec<u32>,
        subjectCode: Option<String>,
        subtitle: Option<String>,
        topicIds: Vec<u32>,
    }

    struct Performance {
        eventId: u32,
        id: u32,
        logo: Option<String>,
        name: Option<String>,
        prices: Vec<Price>,
        seatCategories: Vec<SeatCategory>,
        seatMapImage: Option<String>,
        start: u64,
        venueCode: String,
    }

    struct Price {
        amount: u32,
        audienceSubCategoryId: u32,
        seatCategoryId: u32,
    }

    struct SeatCategory {
        areas: Vec<Area>,
        seatCategoryId: u32,
    }

    struct Area {
        areaId: u32,
        blockIds: Vec<u32>,
    }
}
