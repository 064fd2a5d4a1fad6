//! A game runs its player's FOCAL script once a frame, and never lets it hold the frame up.

use rubout::{Language, Stop};

/// Fires the engine when the lander is falling too fast for its height.
const PILOT: &str = "
1.1 SET B=0
1.2 IF (V*V-2*H) 1.4; SET B=2
1.4 QUIT
";
const FUEL_PER_FRAME: u64 = 10_000;

fn main() -> Result<(), rubout::Error> {
    let mut pilot = Language::Focal.session();
    pilot.load("pilot.fc", PILOT)?;

    let (mut height, mut speed) = (100.0, 0.0);
    while height > 0.0 {
        pilot.set("H", &[], height)?;
        pilot.set("V", &[], speed)?;
        pilot.start();
        let burn = match pilot.run(FUEL_PER_FRAME) {
            Stop::Finished => pilot.eval::<f64>("B")?,
            Stop::Failed(error) => return Err(error),
            // The script is too slow, or wants keys. It misses this frame, and starts the next afresh.
            _ => {
                pilot.cancel();
                0.0
            }
        };
        speed += (1.0 - burn) * 0.1;
        height -= speed * 0.1;
    }
    println!("Landed at {speed:.1} m/s");
    assert!(speed < 3.0);
    Ok(())
}
