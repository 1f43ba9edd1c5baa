//! Simplifies under an assumption, and asks for evidence that it is needed.

use mathilda::{Context, Verdict};

fn main() -> mathilda::Result<()> {
    let mut context = Context::new();
    let (root, positive) = (context.parse("Sqrt[x^2]")?, context.parse("x > 0")?);
    let simpler = context.simplify(&root, Some(&positive))?;
    println!("{root} is {simpler} if {positive}");
    if let Verdict::Refuted(point) = context.check_equal(&root, &simpler, None)? {
        println!("but not at {point}");
    }
    Ok(())
}
