//! Shows a training run on standard error: a bar for the stage under way, and a line for each that ends.

use std::sync::Mutex;
use std::time::Duration;

use cpu_time::ProcessTime;
use indicatif::{ProgressBar, ProgressStyle};
use taiyaku::train::Progress;

pub struct StageDisplay {
    bar: ProgressBar,
    /// The stages under way, outermost first.
    stages: Mutex<Vec<Stage>>,
}

struct Stage {
    name: String,
    started: ProcessTime,
    /// Spent in the stages that it started.
    nested: Duration,
}

impl StageDisplay {
    pub fn new() -> Self {
        let bar = ProgressBar::new_spinner();
        bar.enable_steady_tick(Duration::from_millis(150));
        Self { bar, stages: Mutex::default() }
    }

    pub fn show(&self, progress: Progress) {
        let mut stages = self.stages.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let mut template = "{spinner} {msg} ({elapsed})";
        match progress {
            Progress::Started(name) => {
                stages.push(Stage { name: name.to_owned(), started: ProcessTime::now(), nested: Duration::ZERO })
            }
            Progress::Advanced(done, total) => {
                template = "{spinner} {msg} [{bar:30}] {pos}/{len} ({elapsed})";
                self.bar.set_length(total as u64);
                self.bar.set_position(done as u64);
            }
            Progress::Finished => {
                let Some(stage) = stages.pop() else { return };
                let spent = stage.started.elapsed();
                stages.last_mut().into_iter().for_each(|outer| outer.nested += spent);
                self.say(&format!(
                    "{}: {:.1} CPU-seconds",
                    stage.name,
                    spent.saturating_sub(stage.nested).as_secs_f32()
                ));
            }
            Progress::Resumed(name) => self.say(&format!("{name}: taken from a checkpoint")),
            Progress::Note(note) => self.say(note),
        }
        self.bar
            .set_style(ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> "));
        self.bar.set_message(stages.last().map_or_else(String::new, |stage| stage.name.clone()));
    }

    /// Prints a line above the bar. Unlike the bar, it also shows when standard error is a file.
    pub fn say(&self, line: &str) {
        self.bar.suspend(|| eprintln!("{line}"));
    }
}

impl Drop for StageDisplay {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
