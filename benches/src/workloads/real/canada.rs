//! A country's outline in GeoJSON: pairs of floats.

keyed_records! {
    pub struct Collection {
        #[msgpack(key = "type")]
        r#type: String,
        features: Vec<Feature>,
    }

    struct Feature {
        #[msgpack(key = "type")]
        r#type: String,
        properties: Properties,
        geometry: Polygon,
    }

    struct Properties {
        name: String,
    }

    struct Polygon {
        #[msgpack(key = "type")]
        r#type: String,
        coordinates: Vec<Vec<[f64; 2]>>,
    }
}
