//! `bdsp beeson`.

use crate::sandbox::Sandbox;

const ADDRESS: &str = "2ad663b045b0ef7992b64f7d80a857405aa4d9b233edbcc05d2c7e7aadedc1dc";

/// A folder with the golden files.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let golden = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/golden/beeson");
    for folder in ["", "store"] {
        for entry in std::fs::read_dir(golden.join(folder))
            .unwrap()
            .map(Result::unwrap)
        {
            if entry.path().is_file() {
                let name = format!("./{folder}/{}", entry.file_name().display());
                sandbox.write(&name, std::fs::read(entry.path()).unwrap());
            }
        }
    }
    sandbox
}

#[test]
fn address_takes_any_file_or_standard_input() {
    let sandbox = sandbox();
    assert_eq!(
        sandbox.run("beeson address inferred.beeson").text(),
        format!("{ADDRESS}\n")
    );
    let data: Vec<u8> = (0..100_000).map(|index| (index % 251) as u8).collect();
    assert_eq!(
        sandbox.pipe("beeson address", data).text(),
        "551bd119de4f95009424973dfa466335f15b294160b6677620ea6edd64093c0a\n"
    );
    assert_eq!(
        sandbox.run("beeson address absent").error(),
        "error: cannot read absent: No such file or directory"
    );
}

#[test]
fn a_proof_verifies_without_the_file_or_the_store() {
    let sandbox = sandbox();
    for file in ["inferred", "declared", "stored", "draft", "obfuscated"] {
        let address = sandbox.run(&format!("beeson address {file}.beeson")).text();
        let proof = sandbox
            .run(&format!(
                "beeson prove {file}.beeson friends[1] --store store"
            ))
            .bytes();
        let verdict = Sandbox::new().pipe(&format!("beeson verify --address {address}"), proof);
        assert_eq!(
            verdict.text(),
            "{\"path\":\"friends[1]\",\"value\":{\"age\":-7,\"name\":\"Zoë\"}}\n"
        );
    }
}

#[test]
fn an_altered_proof_is_refused() {
    let sandbox = sandbox();
    sandbox
        .run("beeson prove inferred.beeson friends[0].age -o proof.json")
        .bytes();
    let proof = String::from_utf8(sandbox.read("proof.json")).unwrap();
    let verify = |proof: &str, flags: &str| sandbox.pipe(&format!("beeson verify {flags}"), proof);
    let flags = format!("--address {ADDRESS} --path friends[0].age");
    assert_eq!(
        verify(&proof, &flags).text(),
        "{\"path\":\"friends[0].age\",\"value\":33}\n"
    );

    let first_sister = proof
        .split("\"sisters\"")
        .nth(1)
        .unwrap()
        .split('"')
        .nth(1)
        .unwrap();
    let refusals = [
        verify(&proof.replace("\"value\": 33", "\"value\": 34"), &flags),
        verify(&proof.replace("friends[0]", "friends[1]"), &flags),
        verify(
            &proof.replace("friends[0]", "friends[1]"),
            &format!("--address {ADDRESS}"),
        ),
        verify(&proof.replace(first_sister, &"1".repeat(64)), &flags),
        verify(&proof, &format!("--address {}", "0".repeat(64))),
        verify(&proof.replace("\"length\"", "\"size\""), &flags),
        verify("", &flags),
    ];
    insta::assert_snapshot!(refusals.map(|outcome| outcome.error()).join("\n"));
}

#[test]
fn verify_needs_an_address() {
    let sandbox = sandbox();
    assert_eq!(
        sandbox.run("beeson verify stored.proof.json").status,
        Some(2)
    );
    let outcome = sandbox.run("beeson verify stored.proof.json --address 1234");
    assert_eq!(outcome.status, Some(2));
    assert!(
        outcome
            .stderr
            .contains("a Swarm address is 64 hex digits or a Swarm CID"),
        "{outcome}"
    );
}

#[test]
fn a_failed_prove_names_the_cause_and_leaves_the_output_alone() {
    let sandbox = sandbox();
    sandbox.write("proof.json", "old");
    let failures = [
        "inferred.beeson friends[2]",
        "stored.beeson name",
        "value.json name",
    ]
    .map(|arguments| {
        sandbox
            .run(&format!("beeson prove {arguments} -o proof.json"))
            .error()
    });
    insta::assert_snapshot!(failures.join("\n"));
    assert_eq!(sandbox.read("proof.json"), b"old");
}

#[test]
fn types_prints_what_encode_takes() {
    let sandbox = sandbox();
    let types = sandbox
        .run("beeson types stored.beeson --store store")
        .bytes();
    assert_eq!(types, sandbox.read("stored.types.json"));
    let bytes = sandbox
        .run("encode value.json --format beeson --types stored.types.json --store new")
        .bytes();
    assert_eq!(bytes, sandbox.read("stored.beeson"));
    assert_eq!(
        sandbox.run("decode stored.beeson --store new").bytes(),
        sandbox.read("value.json")
    );
}
