use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

pub const USAGE: &str = "\
usage: mathilda [OPTION...] [-e EXPR | FILE]

With no input named, reads standard input, or starts a session on a terminal.

  -e EXPR            print the value of EXPR
    --infix            read and print formulas such as factor(x**2 - 1), one on each line
  --timeout SECONDS  limit the time of each top-level expression (default 300)
  --memory BYTES     limit the memory of each, as in 500M or 8G (default 2G)
  --threads COUNT    share lists and large sums of fractions among threads (default 1)
  -h, --help         print this text
  -V, --version      print the version

Exit status: 0 on success, warnings included; 1 on an error or a limit; 2 on wrong usage.
";

pub enum Input {
    Expression(String),
    File(PathBuf),
    Standard,
}

pub struct Arguments {
    pub input: Input,
    pub timeout: Option<Duration>,
    pub memory: Option<u64>,
    pub threads: usize,
    pub is_infix: bool,
}

pub enum Request {
    Run(Arguments),
    Help,
    Version,
}

/// A number, with a unit such as `M`, `MB` or `MiB`. Units are powers of 1024.
fn bytes(text: &str) -> Option<u64> {
    let lower = text.to_ascii_lowercase();
    let short = lower.strip_suffix("ib").or(lower.strip_suffix('b')).unwrap_or(&lower);
    let units = [('k', 1u64 << 10), ('m', 1 << 20), ('g', 1 << 30), ('t', 1 << 40)];
    let with_unit = units.into_iter().find_map(|(letter, unit)| Some((short.strip_suffix(letter)?, unit)));
    let (count, unit) = with_unit.unwrap_or((short, 1));
    let bytes = count.trim_end().parse::<f64>().ok()? * unit as f64;
    (bytes >= 1.0).then_some(bytes as u64)
}

pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let (mut inputs, mut timeout, mut memory, mut threads) = (Vec::new(), None, None, 1);
    let mut is_infix = false;
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        let (flag, attached) = text
            .split_once('=')
            .filter(|_| text.starts_with("--"))
            .map_or((&*text, None), |(flag, value)| (flag, Some(value)));
        let mut value = || {
            let next = attached
                .map(String::from)
                .or_else(|| words.next().map(|value| value.to_string_lossy().into_owned()));
            next.ok_or_else(|| format!("{flag} needs a value"))
        };
        match flag {
            "-h" | "--help" => return Ok(Request::Help),
            "-V" | "--version" => return Ok(Request::Version),
            "-e" => inputs.push(Input::Expression(value()?)),
            "--infix" => is_infix = true,
            "--timeout" => {
                let seconds = value()?.parse::<f64>().ok().filter(|seconds| *seconds >= 1e-9);
                let seconds = seconds.ok_or("--timeout needs a positive number of seconds")?;
                timeout = Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
            }
            "--memory" => {
                memory = Some(
                    bytes(&value()?)
                        .ok_or("--memory needs a positive count of bytes, which may end in K, M or G")?,
                )
            }
            "--threads" => {
                threads = value()?
                    .parse()
                    .ok()
                    .filter(|count| (1..=1024).contains(count))
                    .ok_or("--threads needs a count from 1 to 1024")?;
            }
            "--" => inputs.extend(words.by_ref().map(|path| Input::File(path.into()))),
            "-" => inputs.push(Input::Standard),
            _ if flag.starts_with('-') => return Err(format!("unknown option {flag}")),
            _ => inputs.push(Input::File(word.clone().into())),
        }
    }
    if inputs.len() > 1 {
        return Err("give one expression or one file; quote an expression that has spaces".into());
    }
    Ok(Request::Run(Arguments {
        input: inputs.pop().unwrap_or(Input::Standard),
        timeout,
        memory,
        threads,
        is_infix,
    }))
}
