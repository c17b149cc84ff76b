//! Derives `Bdsp` on a struct, then writes it and reads it back in three ways.
//!
//! Run it with `cargo run --example derive`.

use bdsp_runtime::{Bdsp, DateTime, Error, Value, View};

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(rename_all = "camelCase")]
struct Order<'a> {
    id: u64,
    customer: &'a str,
    placed_at: DateTime,
    status: Status,
    lines: Vec<Line<'a>>,
    note: Option<String>,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Status {
    Open,
    Shipped { parcels: u8 },
}

#[derive(Bdsp, Debug, PartialEq)]
struct Line<'a> {
    sku: &'a str,
    quantity: u32,
    price: f64,
}

/// Another program's idea of an order. It skips the keys that it does not know.
#[derive(Bdsp, Debug)]
struct PackingList {
    lines: Vec<PackingLine>,
}

#[derive(Bdsp, Debug)]
struct PackingLine {
    quantity: u8,
}

fn main() -> Result<(), Error> {
    let order = Order {
        id: 1042,
        customer: "Harbour Cafe",
        placed_at: DateTime::from_millis(1_790_000_000_000),
        status: Status::Shipped { parcels: 2 },
        lines: vec![
            Line {
                sku: "BEANS-1KG",
                quantity: 12,
                price: 18.5,
            },
            Line {
                sku: "CUP-PAPER",
                quantity: 500,
                price: 0.04,
            },
        ],
        note: None,
    };
    let bytes = bdsp_runtime::to_vec(&order)?;
    println!("encoded: {} bytes", bytes.len());

    // Back to the struct. Its strings point into `bytes`: none is copied.
    let decoded: Order = bdsp_runtime::from_slice(&bytes)?;
    assert_eq!(decoded, order);
    println!(
        "decoded: order {} for {}, {:?}",
        decoded.id, decoded.customer, decoded.status
    );

    // The bytes describe themselves, so they can be read with no struct at all.
    let value: Value = bdsp_runtime::from_slice(&bytes)?;
    println!("value:   lines[0].sku is {:?}", value["lines"][0]["sku"]);

    // A view steps over everything but the one value that it is asked for.
    if let Some(price) = View::new(&bytes)?.find("lines[1].price")? {
        println!("view:    lines[1].price is {}", price.decode::<f64>()?);
    }

    // An error says what is wrong, and where.
    let error = bdsp_runtime::from_slice::<PackingList>(&bytes).expect_err("500 is no u8");
    println!("error:   {error}");
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
