//! A triangle mesh: small structs of floats, all of one size.

use anyhow::Result;
use fastrand::Rng;

use super::{seeded, typed};
use crate::Entry;

records! {
    records {
        pub struct Mesh {
            pub triangles: Vec<Triangle>,
        }

        // With `repr(C)`, wincode copies the whole list as one block.
        #[repr(C)]
        pub struct Triangle {
            pub a: Vector,
            pub b: Vector,
            pub c: Vector,
            pub normal: Vector,
        }

        #[repr(C)]
        pub struct Vector {
            pub x: f32,
            pub y: f32,
            pub z: f32,
        }
    }
}

pub(super) fn entries() -> Result<Vec<Entry>> {
    let mesh = vec![sample(25_000)];
    let entries = typed::entries::<keyed::Mesh, keyless::Mesh>(&mesh)?;
    typed::with_prost::<_, proto::Mesh>(entries, mesh)
}

pub(super) fn sample(count: usize) -> keyed::Mesh {
    let triangles = seeded(count, |rng| keyed::Triangle {
        a: vector(rng),
        b: vector(rng),
        c: vector(rng),
        normal: vector(rng),
    });
    keyed::Mesh { triangles }
}

fn vector(rng: &mut Rng) -> keyed::Vector {
    let [x, y, z] = [(); 3].map(|()| rng.f32() * 200.0 - 100.0);
    keyed::Vector { x, y, z }
}

mod proto {
    use super::{keyed, typed::convert};

    #[derive(PartialEq, prost::Message)]
    pub struct Mesh {
        #[prost(message, repeated, tag = "1")]
        triangles: Vec<Triangle>,
    }

    #[derive(PartialEq, prost::Message)]
    struct Triangle {
        #[prost(message, required, tag = "1")]
        a: Vector,
        #[prost(message, required)]
        b: Vector,
        #[prost(message, required)]
        c: Vector,
        #[prost(message, required)]
        normal: Vector,
    }

    #[derive(PartialEq, prost::Message)]
    struct Vector {
        #[prost(float, tag = "1")]
        x: f32,
        #[prost(float)]
        y: f32,
        #[prost(float)]
        z: f32,
    }

    impl From<keyed::Mesh> for Mesh {
        fn from(mesh: keyed::Mesh) -> Self {
            Self {
                triangles: convert(mesh.triangles),
            }
        }
    }

    impl From<keyed::Triangle> for Triangle {
        fn from(keyed::Triangle { a, b, c, normal }: keyed::Triangle) -> Self {
            let [a, b, c, normal] =
                [a, b, c, normal].map(|keyed::Vector { x, y, z }| Vector { x, y, z });
            Self { a, b, c, normal }
        }
    }
}
