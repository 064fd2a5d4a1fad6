//! The variable store: registers, names, elements, and the binding of locals.
//!
//! Binding is shallow. A local takes over its variable's own register and elements, and the old
//! contents wait in a log until the call returns. To pass a variable by reference, its contents
//! move to a *cell* that both names then point to. Their registers are left unset meanwhile, which
//! is what sends the evaluator off its fast path to look for them.
//!
//! The index of a SUM is one value that is local, while the rest of its variable is not. If the
//! variable is in a cell, which other names may point to, the index gets an *overlay*: a cell that
//! holds only that value, and leaves all else to the cell below it.

mod elements;
mod grid;
mod registers;
mod sparse;

use std::mem::{replace, take};

use hashbrown::HashMap;

use crate::error::CoreError;
use crate::number::Number;
use elements::Elements;
pub(crate) use registers::{FIRST_CONSTANT, FIRST_VARIABLE, REGISTERS};
pub use registers::{Reg, Var};

/// All the values of one program.
#[derive(Clone)]
pub struct Variables<N> {
    registers: Box<[N; REGISTERS]>,
    slots: Vec<Slot<N>>,
    names: Vec<Box<str>>,
    by_name: HashMap<Box<str>, Var>,
    constants: HashMap<u64, Reg>,
    /// How many temporaries any code has used.
    temporaries_used: u16,
    /// What a variable holds before it is first set.
    blank: N,
    cells: Vec<Cell<N>>,
    /// What to undo, each with the depth of the call that it belongs to.
    log: Vec<(usize, Undo<N>)>,
    /// The bytes in all elements, wherever they are now.
    element_bytes: usize,
    /// Room for [`Variables::bind`] to work in, kept so that a call need not allocate.
    scratch: Vec<(N, Option<u32>)>,
}

/// An argument, for a function whose locals are variables.
#[derive(Clone, Copy, Debug)]
pub enum Passed {
    /// The value in a register.
    Value(Reg),
    /// A variable and its elements, by reference.
    Name(Var),
}

impl Passed {
    /// The arguments of a host's call, which has `count` of them.
    pub fn from_host(count: usize) -> &'static [Self] {
        static ALL: [Passed; 256] = {
            let (mut all, mut index) = ([Passed::Value(Reg::argument(0)); 256], 0);
            while index < all.len() {
                all[index] = Passed::Value(Reg::argument(index as u8));
                index += 1;
            }
            all
        };
        &ALL[..count.min(ALL.len())]
    }
}

#[derive(Clone)]
pub(crate) struct Slot<N> {
    elements: Elements<N>,
    cell: Option<u32>,
    is_local: bool,
}

impl<N: Number> Slot<N> {
    /// The elements with one small subscript.
    #[inline(always)]
    pub(crate) fn dense(&mut self) -> &mut [N] {
        self.elements.dense()
    }
}

#[derive(Clone)]
struct Cell<N> {
    owner: Var,
    /// Whether it was as a local that the owner lent this.
    is_local: bool,
    value: N,
    elements: Elements<N>,
    overlay: Option<Overlay>,
}

#[derive(Clone)]
struct Overlay {
    /// The subscripts of the one value that the cell holds.
    subscripts: Box<[i64]>,
    below: u32,
}

#[derive(Clone)]
enum Undo<N> {
    /// A local hides these contents.
    Hidden(Var, N, Slot<N>),
    /// The newest cell goes back to its owner.
    Lent,
    /// The newest cell is an overlay, and its variable goes back to this cell.
    Overlaid(Var, u32),
    /// A plain value, or an element, is to get this value back.
    Preserved(Var, Box<[i64]>, N),
}

impl<N: Number> Variables<N> {
    pub(crate) fn new(blank: N) -> Self {
        let registers = vec![N::ZERO; REGISTERS].try_into();
        Self {
            registers: registers.unwrap_or_else(|_| unreachable!("the length is REGISTERS")),
            slots: Vec::new(),
            names: Vec::new(),
            by_name: HashMap::new(),
            constants: HashMap::new(),
            temporaries_used: 0,
            blank,
            cells: Vec::new(),
            log: Vec::new(),
            element_bytes: 0,
            scratch: Vec::new(),
        }
    }

    /// The variable with this name, which is made if it is new.
    pub fn declare(&mut self, name: &str) -> Result<Var, CoreError> {
        if let Some(var) = self.find(name) {
            return Ok(var);
        }
        if self.slots.len() == usize::from(FIRST_CONSTANT - FIRST_VARIABLE) {
            return Err(CoreError::Registers);
        }
        let var = Var(self.slots.len() as u16);
        self.slots.push(Slot { elements: Elements::default(), cell: None, is_local: false });
        self.names.push(name.into());
        self.by_name.insert(name.into(), var);
        *self.register(var.reg()) = self.blank;
        Ok(var)
    }

    /// The variable with this name, if there is one.
    pub fn find(&self, name: &str) -> Option<Var> {
        self.by_name.get(name).copied()
    }

    /// A variable's name.
    pub fn name(&self, var: Var) -> &str {
        &self.names[var.index()]
    }

    /// Every variable, in the order of declaration.
    pub fn all(&self) -> impl Iterator<Item = Var> + use<N> {
        (0..self.slots.len() as u16).map(Var)
    }

    /// The register that holds this constant, unless there is no room for another.
    pub(crate) fn constant(&mut self, value: N) -> Option<Reg> {
        if let Some(&reg) = self.constants.get(&value.to_bits()) {
            return Some(reg);
        }
        let reg = Reg(FIRST_CONSTANT.checked_add(self.constants.len() as u16)?);
        self.constants.insert(value.to_bits(), reg);
        *self.register(reg) = value;
        Some(reg)
    }

    /// The registers and the elements, for the evaluator's inner loop.
    pub(crate) fn storage(&mut self) -> (&mut [N; REGISTERS], &mut [Slot<N>]) {
        (&mut self.registers, &mut self.slots)
    }

    pub(crate) fn temporaries(&mut self) -> &mut [N] {
        &mut self.registers[..FIRST_VARIABLE.into()]
    }

    /// Notes that some code uses the first `count` temporaries.
    pub(crate) fn use_temporaries(&mut self, count: u16) {
        self.temporaries_used = self.temporaries_used.max(count);
    }

    /// The temporaries that may matter to a run. A call's result arrives just past those it uses.
    pub(crate) fn used_temporaries(&self) -> &[N] {
        &self.registers[..=self.temporaries_used.into()]
    }

    /// The register itself, whatever its variable is bound to.
    pub(crate) fn register(&mut self, reg: Reg) -> &mut N {
        &mut self.registers[usize::from(reg.0)]
    }

    fn cell(&self, var: Var) -> Option<usize> {
        self.slots[var.index()].cell.map(|cell| cell as usize)
    }

    /// The cell that holds one of a variable's values, or with `None` the one below any overlays.
    fn cell_holding(&self, var: Var, subscripts: Option<&[i64]>) -> Option<usize> {
        let mut cell = self.cell(var)?;
        while let Some(overlay) = &self.cells[cell].overlay
            && Some(&*overlay.subscripts) != subscripts
        {
            cell = overlay.below as usize;
        }
        Some(cell)
    }

    /// The global variable that `var` now stands for, unless it stands for a local.
    pub fn global(&self, var: Var) -> Option<Var> {
        match self.cell(var).map(|cell| &self.cells[cell]) {
            Some(cell) => (!cell.is_local).then_some(cell.owner),
            None => (!self.slots[var.index()].is_local).then_some(var),
        }
    }

    /// The value in a register, if it is set.
    #[inline]
    pub fn value(&self, reg: Reg) -> Option<N> {
        let own = self.registers[usize::from(reg.0)].if_set();
        own.or_else(|| self.cells[self.cell_holding(reg.variable()?, Some(&[]))?].value.if_set())
    }

    /// The value in a register, which must be set.
    #[inline]
    pub fn get(&self, reg: Reg) -> Result<N, CoreError> {
        let name = || reg.variable().map_or("", |var| self.name(var)).to_owned();
        self.value(reg).ok_or_else(|| CoreError::Unset(name()))
    }

    /// Sets a register.
    #[inline]
    pub fn set(&mut self, reg: Reg, value: N) {
        match reg.variable().and_then(|var| self.cell_holding(var, Some(&[]))) {
            Some(cell) => self.cells[cell].value = value,
            None => *self.register(reg) = value,
        }
    }

    fn elements(&self, var: Var, holding: Option<&[i64]>) -> &Elements<N> {
        match self.cell_holding(var, holding) {
            Some(cell) => &self.cells[cell].elements,
            None => &self.slots[var.index()].elements,
        }
    }

    fn elements_mut(&mut self, var: Var, holding: Option<&[i64]>) -> &mut Elements<N> {
        match self.cell_holding(var, holding) {
            Some(cell) => &mut self.cells[cell].elements,
            None => &mut self.slots[var.index()].elements,
        }
    }

    /// An element, if it is set. With no subscripts, the plain value.
    pub fn element(&self, var: Var, subscripts: &[i64]) -> Option<N> {
        match subscripts {
            [] => self.value(var.reg()),
            _ => self.elements(var, Some(subscripts)).get(subscripts),
        }
    }

    /// Sets an element, or with no subscripts the plain value.
    pub fn set_element(&mut self, var: Var, subscripts: &[i64], value: N) {
        match subscripts {
            [] => self.set(var.reg(), value),
            _ => {
                self.element_bytes +=
                    self.elements_mut(var, Some(subscripts)).set(subscripts, value)
            }
        }
    }

    /// A variable's plain value, and then its elements in the order of their subscripts. Whatever
    /// is unset is left out.
    pub fn values(&self, var: Var) -> impl Iterator<Item = (Vec<i64>, N)> {
        let plain = self.value(var.reg()).map(|value| (Vec::new(), value));
        plain.into_iter().chain(self.elements(var, None).iter())
    }

    /// Gives a variable the elements 1 to `length`, all zero.
    pub fn dimension(&mut self, var: Var, length: usize) {
        self.replace_elements(var, Elements::zeroes(length));
    }

    fn replace_elements(&mut self, var: Var, new: Elements<N>) {
        self.element_bytes += new.bytes();
        self.element_bytes -= replace(self.elements_mut(var, None), new).bytes();
    }

    /// Forgets a variable's value and its elements.
    pub fn clear(&mut self, var: Var) {
        self.set(var.reg(), self.blank);
        self.replace_elements(var, Elements::default());
    }

    /// Makes `locals` the locals of the call at `depth`, bound to the `arguments` as far as those go.
    pub(crate) fn bind(&mut self, locals: &[Var], arguments: &[Passed], depth: usize) {
        // Every argument is found before any local is bound, since it may have a local's name.
        let mut found = take(&mut self.scratch);
        found.extend(arguments.iter().map(|argument| match *argument {
            Passed::Value(reg) => (self.value(reg).unwrap_or(self.blank), None),
            Passed::Name(var) => (N::unset(), Some(self.lend(var, depth))),
        }));
        for (index, &local) in locals.iter().enumerate() {
            let (value, cell) = found.get(index).copied().unwrap_or((self.blank, None));
            self.hide(local, value, cell, depth);
        }
        found.clear();
        self.scratch = found;
    }

    /// The cell that holds a variable's contents, which are moved to a new one if need be.
    fn lend(&mut self, var: Var, depth: usize) -> u32 {
        if let Some(cell) = self.slots[var.index()].cell {
            return cell;
        }
        let cell = self.cells.len() as u32;
        let value = replace(self.register(var.reg()), N::unset());
        let slot = &mut self.slots[var.index()];
        slot.cell = Some(cell);
        self.cells.push(Cell {
            owner: var,
            is_local: slot.is_local,
            value,
            elements: take(&mut slot.elements),
            overlay: None,
        });
        self.log.push((depth, Undo::Lent));
        cell
    }

    fn hide(&mut self, var: Var, value: N, cell: Option<u32>, depth: usize) {
        let value = replace(self.register(var.reg()), value);
        let slot = replace(
            &mut self.slots[var.index()],
            Slot { elements: Elements::default(), cell, is_local: true },
        );
        self.log.push((depth, Undo::Hidden(var, value, slot)));
    }

    /// Makes one value of a variable local, until [`Variables::restore`]. It starts as it was, and
    /// no other name for the variable sees it change.
    pub fn preserve(&mut self, var: Var, subscripts: &[i64], depth: usize) {
        let value = self.element(var, subscripts).unwrap_or(N::unset());
        self.element_bytes += size_of_val(subscripts);
        let Some(shared) = self.slots[var.index()].cell else {
            self.log.push((depth, Undo::Preserved(var, subscripts.into(), value)));
            return;
        };
        let Cell { owner, is_local, ref overlay, .. } = self.cells[shared as usize];
        // Recursion must not make the way down longer.
        let below = match overlay {
            Some(overlay) if *overlay.subscripts == *subscripts => overlay.below,
            _ => shared,
        };
        let overlay = Some(Overlay { subscripts: subscripts.into(), below });
        self.slots[var.index()].cell = Some(self.cells.len() as u32);
        self.cells.push(Cell { owner, is_local, value, elements: Elements::default(), overlay });
        self.log.push((depth, Undo::Overlaid(var, shared)));
        self.set_element(var, subscripts, value);
    }

    /// Undoes the latest binding or preservation.
    pub fn restore(&mut self) {
        match self.log.pop() {
            Some((_, Undo::Hidden(var, value, slot))) => {
                *self.register(var.reg()) = value;
                self.element_bytes -= replace(&mut self.slots[var.index()], slot).elements.bytes();
            }
            Some((_, Undo::Lent)) => {
                if let Some(Cell { owner, is_local, value, elements, .. }) = self.cells.pop() {
                    *self.register(owner.reg()) = value;
                    self.slots[owner.index()] = Slot { elements, cell: None, is_local };
                }
            }
            Some((_, Undo::Overlaid(var, shared))) => {
                if let Some(Cell { elements, overlay: Some(overlay), .. }) = self.cells.pop() {
                    self.element_bytes -= elements.bytes() + size_of_val(&*overlay.subscripts);
                }
                self.slots[var.index()].cell = Some(shared);
            }
            Some((_, Undo::Preserved(var, subscripts, value))) => {
                self.element_bytes -= size_of_val(&subscripts[..]);
                self.set_element(var, &subscripts, value);
            }
            None => {}
        }
    }

    /// Undoes everything that belongs to calls at `depth` or deeper.
    pub(crate) fn unbind(&mut self, depth: usize) {
        while self.log.last().is_some_and(|&(owner, _)| owner >= depth) {
            self.restore();
        }
    }

    /// Whether any variable is standing in for another value, as a local or a SUM's index does.
    pub fn has_locals(&self) -> bool {
        !self.log.is_empty()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.element_bytes + size_of_val(&self.log[..]) + size_of_val(&self.cells[..])
    }
}
