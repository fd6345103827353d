//! What it costs that the lexer follows the parser.

use anyhow::{Result, ensure};
use inputs::{Input, script};
use model::Contender;
use ours::context;

use super::INPUT_BYTES;
use crate::report::Table;
use crate::{Options, timing};

type Parse = fn(&'static str) -> Option<u64>;

pub fn run(options: &Options) -> Result<()> {
    let mut table = Table::new("Contextual tokens and `newline`");
    let sums: [Parse; 2] =
        [|it| context::plain_sums::all(it).ok(), |it| context::sums::all(it).ok()];
    column(&mut table, sums, script::sums, options)?;
    let scripts: [Parse; 2] =
        [|it| context::plain_script::all(it).ok(), |it| context::script::all(it).ok()];
    column(&mut table, scripts, script::functions, options)?;
    print!("{table}");
    Ok(())
}

fn column(
    table: &mut Table,
    parsers: [Parse; 2],
    generate: fn(usize) -> Input,
    options: &Options,
) -> Result<()> {
    let [plain, following] = parsers.map(|parse| Contender::generator("parsegen", parse));
    let input = generate(INPUT_BYTES);
    let (twin, long) = (script::twin(&input), script::twin(&generate(10 * INPUT_BYTES)));
    let value = plain.run(input.text);
    ensure!(
        value.is_some() && value == following.run(twin.text),
        "{}: the values differ",
        input.name
    );

    let runs = [(&plain, input.text), (&following, twin.text), (&following, long.text)];
    let best =
        timing::best_of(options, runs.len(), |index| timing::seconds(runs[index].0, runs[index].1));
    table.set(
        "Without, MB/s",
        &input.name,
        format_args!("{:.0}", input.text.len() as f64 / best[0] / 1e6),
    );
    table.set("With, times as long", &input.name, format_args!("{:.2}", best[1] / best[0]));
    table.set(
        "Ten times the text, times as long",
        &input.name,
        format_args!("{:.1}", best[2] / best[1]),
    );
    Ok(())
}
