//! `taiyaku compare-engines`.
#[derive(Debug, clap::Args)]
pub struct CompareEngines { from: String, to: String, models: std::path::PathBuf }
impl CompareEngines {
    pub fn run(self) -> anyhow::Result<()> {
        let store = taiyaku::pack::Store::open(&self.models)?;
        let n = taiyaku::neural::Network::load(&self.from, &self.to, &store)?.unwrap();
        let (s, t) = (taiyaku::text::load_language(&self.from, &store)?, taiyaku::text::load_language(&self.to, &store)?);
        for l in std::io::stdin().lines() {
            let w = n.translate(&s.tokenize(&l?), &*t, 4);
            println!("{}", t.detokenize(&w.into_iter().map(|form| taiyaku::text::Token { form, ..Default::default() }).collect::<Vec<_>>()).text);
        }
        Ok(())
    }
}
