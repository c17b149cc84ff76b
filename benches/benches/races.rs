//! The table's jobs under criterion, for confidence intervals and comparison with a baseline.
//!
//! `WORKLOADS` holds filters, split at commas, that spare the preparation of other workloads.
//! `JSON_FILES` is a list of paths, written like `PATH`.

use std::{env, time::Duration};

use anyhow::Result;
use bdsp_benches::{Section, Settings, workloads};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

fn main() -> Result<()> {
    let filters = env::var("WORKLOADS").unwrap_or_default();
    let json_files = env::var_os("JSON_FILES").map(|paths| env::split_paths(&paths).collect());
    let settings = Settings {
        filters: filters.split_terminator(',').map(String::from).collect(),
        json_files: json_files.unwrap_or_default(),
        cache_mib: Settings::DEFAULT_CACHE_MIB,
    };
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();

    for workload in workloads(&settings) {
        // The huge workloads take gigabytes, so they run only when a filter asks.
        let is_huge = workload.section == Section::Size;
        if is_huge && settings.filters.is_empty() {
            continue;
        }
        let mut group = criterion.benchmark_group(&workload.name);
        group.sampling_mode(SamplingMode::Flat);
        group.sample_size(if is_huge { 10 } else { 50 });
        for entry in workload.prepare()? {
            group.throughput(Throughput::Bytes(entry.bytes as u64));
            for (operation, mut job) in entry.jobs {
                let id = BenchmarkId::new(operation.name(), entry.name);
                group.bench_function(id, |bencher| bencher.iter(&mut job));
            }
        }
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
