//! Two agents cross a hall while its door opens and shuts. Only the small one fits through the hatch.

use cdt_paths::{Error, Obstacles};

const HALL: [[f32; 2]; 4] = [[0.0, 0.0], [30.0, 0.0], [30.0, 16.0], [0.0, 16.0]];
const GOAL: [f32; 2] = [27.0, 3.0];
const SPEED: f64 = 2.5;

/// A piece of the wall across the hall.
fn wall(bottom: f32, top: f32) -> [[[f32; 2]; 4]; 1] {
    [[[14.0, bottom], [16.0, bottom], [16.0, top], [14.0, top]]]
}

/// Agents of one size can share a world.
struct Agent {
    name: &'static str,
    position: [f32; 2],
    world: Obstacles,
    door: Option<usize>,
}

impl Agent {
    fn new(name: &'static str, radius: f64) -> Result<Self, Error> {
        let mut world = Obstacles::with_clearance(radius)?;
        world.insert_outline(&[HALL])?;
        // The door is from 5 to 9, and the hatch from 13 to 14.
        for [bottom, top] in [[0.0, 5.0], [9.0, 13.0], [14.0, 16.0]] {
            world.insert(&wall(bottom, top))?;
        }
        Ok(Self { name, position: [3.0, 3.0], world, door: None })
    }

    fn swing_door(&mut self) -> Result<(), Error> {
        match self.door.take() {
            Some(door) => self.world.remove(door)?,
            None => self.door = Some(self.world.insert(&wall(5.0, 9.0))?),
        }
        Ok(())
    }

    /// Plans again, and walks for one tick.
    fn tick(&mut self) -> Result<String, Error> {
        // The door may have shut on it.
        let start = self.world.nearest_free(self.position)?.unwrap_or(self.position.into());
        let Some(path) = self.world.path(start, GOAL)? else { return Ok("waits".into()) };
        let mut left = SPEED;
        for leg in path.points().windows(2).filter(|leg| leg[0] != leg[1]) {
            let length = leg[0].squared_distance(leg[1]).sqrt();
            let along = |from: f64, to: f64| (from + (left / length).min(1.0) * (to - from)) as f32;
            self.position = [along(leg[0].x, leg[1].x), along(leg[0].y, leg[1].y)];
            left -= length;
            if left <= 0.0 {
                return Ok(format!("has {:.1} to go", path.length().get() - SPEED));
            }
        }
        Ok("is there".into())
    }
}

fn main() -> Result<(), Error> {
    let mut agents = [Agent::new("the cat", 0.3)?, Agent::new("the cart", 1.2)?];
    for tick in 0..17 {
        if [2, 8].contains(&tick) {
            agents.iter_mut().try_for_each(Agent::swing_door)?;
        }
        print!("{tick:2}: the door is {}", if agents[0].door.is_some() { "shut" } else { "open" });
        for agent in &mut agents {
            let news = agent.tick()?;
            print!("; {} {news}", agent.name);
        }
        println!();
    }
    assert!(agents.iter().all(|agent| agent.position == GOAL));
    Ok(())
}
