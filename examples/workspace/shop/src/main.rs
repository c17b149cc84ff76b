//! An order that holds a type of the crate `common`, as BDSP and as JSON.

use common::{Money, wire};

wire::include_schema!("shop");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let order = Order {
        total: Money::euros(12),
        ..Order::default()
    };
    assert_eq!(order.max_lines, common::MAX_LINES);

    let bytes = wire::to_vec(&order)?;
    let borrowed: OrderRef<'_> = wire::from_slice(&bytes)?;
    println!("{} bytes for {}", bytes.len(), borrowed.customer_name);
    println!("{}", serde_json::to_string(&order)?);

    let from_json: Order =
        serde_json::from_str(r#"{"total": {"cents": 1200, "currency": "EUR"}}"#)?;
    assert_eq!(from_json, order);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
