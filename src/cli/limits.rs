//! Sizes on the command line, and the watch on memory.

use std::time::Duration;

const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// A number of bytes, from a size such as `8MB` or `2GiB`.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let size = parse_size::parse_size(text).ok().filter(|&size| size > 0);
    size.ok_or_else(|| "write a size such as 500kB, 8MB or 2GB".to_owned())
}

/// Ends the process if it comes to hold more than `limit` bytes. Counts spill before that, but the corpus and
/// the finished models cannot. Files are replaced in one step, so stopping at any moment damages none.
pub fn watch_memory(limit: u64) {
    std::thread::spawn(move || {
        while let Some(usage) = memory_stats::memory_stats() {
            if usage.physical_mem as u64 > limit {
                eprintln!(
                    "error: the corpus and the models do not fit in --memory-limit {:.0} MB. Raise it, or prune with \
                     --set phrases.max-pairs=N and --set language-model.min-counts=[1,2]. Finished stages are kept",
                    limit as f64 / 1e6
                );
                std::process::exit(1);
            }
            std::thread::sleep(WATCH_INTERVAL);
        }
    });
}
