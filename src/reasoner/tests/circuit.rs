//! Boolean formulas, handed to a SAT solver.

use std::cell::RefCell;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

pub(super) struct Circuit {
    solver: RefCell<BasicSolver>,
    truth: Lit,
}

impl Circuit {
    pub(super) fn new() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver: solver.into(), truth }
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub(super) fn unknown(&self) -> Lit {
        Lit::new(self.solver.borrow_mut().new_var_default(), true)
    }

    pub(super) fn require(&self, bit: Lit) {
        self.solver.borrow_mut().add_clause_reuse(&mut vec![bit]);
    }

    pub(super) fn can_be(&self, bit: Lit) -> bool {
        self.solver.borrow_mut().solve_limited(&[bit]) == lbool::TRUE
    }

    pub(super) fn all(&self, bits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut open = Vec::new();
        for bit in bits.into_iter().filter(|&bit| bit != self.truth) {
            if bit == !self.truth {
                return bit;
            }
            open.push(bit);
        }
        if open.len() < 2 {
            return open.pop().unwrap_or(self.truth);
        }
        let gate = self.unknown();
        let mut solver = self.solver.borrow_mut();
        for &bit in &open {
            solver.add_clause_reuse(&mut vec![!gate, bit]);
        }
        solver.add_clause_reuse(&mut open.iter().map(|&bit| !bit).chain([gate]).collect());
        gate
    }

    pub(super) fn any(&self, bits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(bits.into_iter().map(|bit| !bit))
    }

    pub(super) fn implies(&self, premise: Lit, conclusion: Lit) -> Lit {
        self.any([!premise, conclusion])
    }

    pub(super) fn at_least(&self, count: u32, bits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut reached: Vec<_> = (0..=count).map(|n| self.constant(n == 0)).collect();
        for bit in bits {
            for n in (1..reached.len()).rev() {
                reached[n] = self.any([reached[n], self.all([reached[n - 1], bit])]);
            }
        }
        reached[count as usize]
    }

    pub(super) fn alike(&self, bits: impl IntoIterator<Item = Lit>) -> Lit {
        let bits: Vec<_> = bits.into_iter().collect();
        self.implies(self.any(bits.iter().copied()), self.all(bits))
    }
}
