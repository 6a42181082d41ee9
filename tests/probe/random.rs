//! Random programs, run here and on the GPU, must set the same values in the same order.

use fastrand::Rng;

use super::Probed;
use crate::support::*;

const VARIABLES: [&str; 3] = ["a", "b", "c"];

enum Statement {
    /// `to = to * factor + from`, which wraps.
    Mix {
        to: usize,
        factor: u32,
        from: usize,
    },
    IfOdd {
        tested: usize,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Repeat {
        times: u32,
        body: Vec<Statement>,
    },
    ReturnIfEighth {
        tested: usize,
    },
}

fn block(random: &mut Rng, depth: u32) -> Vec<Statement> {
    let length = random.usize(1..4);
    (0..length).map(|_| statement(random, depth)).collect()
}

fn statement(random: &mut Rng, depth: u32) -> Statement {
    let variable = random.usize(..VARIABLES.len());
    match random.u32(..if depth < 3 { 6 } else { 2 }) {
        2 => Statement::ReturnIfEighth { tested: variable },
        3 => Statement::Repeat {
            times: random.u32(..4),
            body: block(random, depth + 1),
        },
        4 | 5 => Statement::IfOdd {
            tested: variable,
            then: block(random, depth + 1),
            otherwise: block(random, depth + 1),
        },
        _ => Statement::Mix {
            to: variable,
            factor: random.u32(..),
            from: random.usize(..VARIABLES.len()),
        },
    }
}

/// The two languages agree on all but a loop's counter, whose declaration starts with `counter`.
fn write(block: &[Statement], counter: &str) -> String {
    let name = |variable: &usize| VARIABLES[*variable];
    let lines = block.iter().map(|statement| match statement {
        Statement::Mix { to, factor, from } => {
            format!("{0} = {0} * {factor}u + {1};\n", name(to), name(from))
        }
        Statement::IfOdd {
            tested,
            then,
            otherwise,
        } => format!(
            "if ({} % 2u == 1u) {{\n{}}} else {{\n{}}}\n",
            name(tested),
            write(then, counter),
            write(otherwise, counter)
        ),
        Statement::Repeat { times, body } => {
            format!(
                "for ({counter} i = 0; i < {times}; i++) {{\n{}}}\n",
                write(body, counter)
            )
        }
        Statement::ReturnIfEighth { tested } => {
            format!("if ({} % 8u == 0u) {{ return a; }}\n", name(tested))
        }
    });
    lines.collect()
}

struct Machine {
    values: [u32; 3],
    set: Vec<(String, u64)>,
}

impl Machine {
    /// False once it has returned.
    fn run(&mut self, block: &[Statement]) -> bool {
        block.iter().all(|statement| self.step(statement))
    }

    fn step(&mut self, statement: &Statement) -> bool {
        match statement {
            &Statement::Mix { to, factor, from } => {
                let value = self.values[to]
                    .wrapping_mul(factor)
                    .wrapping_add(self.values[from]);
                self.values[to] = value;
                self.set.push((VARIABLES[to].to_owned(), value.into()));
                true
            }
            Statement::IfOdd {
                tested,
                then,
                otherwise,
            } => {
                let is_odd = self.values[*tested] % 2 == 1;
                self.run(if is_odd { then } else { otherwise })
            }
            Statement::Repeat { times, body } => (0..*times).all(|_| self.run(body)),
            Statement::ReturnIfEighth { tested } => !self.values[*tested].is_multiple_of(8),
        }
    }
}

#[test]
fn random_programs_set_what_they_set_on_the_cpu() {
    let project = Scratch::new(&[]);
    let mut random = Rng::with_seed(15);
    let mut compared = 0;
    for _ in 0..6 {
        let program: Vec<Statement> = (0..4).flat_map(|_| block(&mut random, 0)).collect();
        let x = random.u32(..8) * 2 + 1;
        let mut machine = Machine {
            values: [x, 5, 6],
            set: vec![("a".into(), x.into()), ("b".into(), 5), ("c".into(), 6)],
        };
        machine.run(&program);

        let wgsl = format!(
            "fn work(x: u32) -> u32 {{ var a = x; var b = 5u; var c = 6u;\n{}return a + b + c; }}",
            write(&program, "var")
        );
        let glsl = format!(
            "uint work(uint x) {{ uint a = x; uint b = 5u; uint c = 6u;\n{}return a + b + c; }}
            void main() {{ gl_FragColor = vec4(work(uint(gl_FragCoord.x))); }}",
            write(&program, "int")
        );
        project.write("a.wgsl", fragment(&wgsl, "vec4f(f32(work(u32(pos.x))))"));
        project.write("a.frag", &glsl);

        for source in ["a.wgsl", "a.frag"] {
            let probed = Probed::of(&project, &format!("{source} --size 16x2 --at {x},1"));
            let mut set = Vec::new();
            for step in probed.entries() {
                let name = step["name"].as_str().unwrap();
                if VARIABLES.contains(&name) {
                    set.push((name.to_owned(), step["value"][0].as_u64().unwrap()));
                }
            }
            assert_eq!(set, machine.set, "{}", project.text(source));
            compared += set.len();
        }
    }
    assert!(compared > 100, "only {compared} values were compared");
}
