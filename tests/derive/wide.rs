//! A struct of 200 fields.

use bdsp_runtime::Bdsp;

use crate::support::{both, reads};

macro_rules! wide {
    ($($field:ident)*) => {
        #[derive(Bdsp, Debug, PartialEq)]
        struct Wide {
            $($field: usize,)*
        }

        /// The struct whose fields count from zero, and its entries in JSON.
        fn counting() -> (Wide, Vec<String>) {
            let mut entries = Vec::new();
            let mut next = |key| {
                entries.push(format!("{key:?}:{}", entries.len()));
                entries.len() - 1
            };
            (Wide { $($field: next(stringify!($field)),)* }, entries)
        }
    };
}

wide! {
    a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 a16 a17 a18 a19
    b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 b16 b17 b18 b19
    c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 c11 c12 c13 c14 c15 c16 c17 c18 c19
    d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 d10 d11 d12 d13 d14 d15 d16 d17 d18 d19
    e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 e10 e11 e12 e13 e14 e15 e16 e17 e18 e19
    g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 g10 g11 g12 g13 g14 g15 g16 g17 g18 g19
    h0 h1 h2 h3 h4 h5 h6 h7 h8 h9 h10 h11 h12 h13 h14 h15 h16 h17 h18 h19
    j0 j1 j2 j3 j4 j5 j6 j7 j8 j9 j10 j11 j12 j13 j14 j15 j16 j17 j18 j19
    k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 k10 k11 k12 k13 k14 k15 k16 k17 k18 k19
    m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15 m16 m17 m18 m19
}

#[test]
fn two_hundred_fields_are_read_in_any_order() {
    let (wide, entries) = counting();
    assert_eq!(entries.len(), 200);
    both(wide, &format!("{{{}}}", entries.join(",")));
    for step in [3, 77, 199] {
        let shuffled: Vec<_> = (1..=200).map(|turn| &*entries[turn * step % 200]).collect();
        reads(&format!("{{{}}}", shuffled.join(",")), counting().0);
    }
}
