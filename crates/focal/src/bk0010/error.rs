//! What can go wrong, and the ROM's number and message for each.

use rubout_core::error::{CoreError, FileError, MathError, Report};
use rubout_core::numbering::Target;
use rubout_core::{ErrorKind, Location};

use super::numbering::LineSpec;
use crate::common::advice;

/// Why a file cannot be read as a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// It holds machine code, alone or with a FOCAL program.
    #[error("the tape image has machine code in it, which only a BK can run")]
    MachineCode,
    /// It does not start with the address at which FOCAL keeps its text.
    #[error("the tape image is damaged: its header is wrong")]
    Header,
    /// It has fewer bytes than its header says.
    #[error("the tape image is damaged: it is cut short")]
    CutShort,
    /// It is no tape image, and no listing either, but this kind of file.
    #[error("it is {0}, not a tape image or a listing")]
    Binary(&'static str),
    /// Its lines are linked in a ring.
    #[error("the tape image is damaged: the links between its lines form a loop")]
    Loop,
    /// A link leads to something that is not a line.
    #[error("the tape image is damaged: a link leads to address {0:06o}, where there is no line")]
    BadLink(u16),
}

/// What is wrong with a line's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum SyntaxError {
    #[error("this is not a line number")]
    LineNumber,
    #[error("a variable is needed here")]
    Variable,
    #[error("there is no such function")]
    Function,
    #[error("the brackets do not match, or hold the wrong number of values")]
    Brackets,
    #[error("this is not a statement")]
    Statement,
    #[error("SET or FOR is not laid out properly")]
    Assignment,
    #[error("SET gives a value to only one variable")]
    SecondAssignment,
    #[error("an operator is missing")]
    NoOperator,
    #[error("a value is missing beside the operator")]
    NoOperand,
    #[error("this is not a file's name")]
    FileName,
    #[error("one expression is needed here, and nothing more")]
    NotOneExpression,
}

impl SyntaxError {
    /// The advice, which is for another language's habit if the text at `location` shows one.
    fn advice(self, location: Option<&Location>) -> &'static str {
        let at = location.and_then(|it| it.text().split_at_checked(it.span().start));
        let (before, rest) = at.unwrap_or_default();
        let is_loop_word =
            ["TO ", "STEP ", "BY "].iter().any(|word| rest.trim_start().starts_with(word));
        match self {
            Self::NoOperand if before.ends_with('*') && rest.starts_with('*') => advice::POWER,
            Self::NoOperator if is_loop_word => advice::LOOP,
            _ => self.number_and_advice().1,
        }
    }

    fn number_and_advice(self) -> (u8, &'static str) {
        match self {
            Self::LineNumber => (1, "line numbers run from 1.01 to 127.99"),
            Self::Variable => (2, "a variable's name cannot start with F, a digit or a point"),
            Self::Function => (2, "spell its name in full; HELP lists the functions"),
            Self::Brackets => (3, "close ( with ), [ with ] and < with >; put no space before one"),
            Self::Statement => (4, "a statement starts with a Latin capital; HELP lists them"),
            Self::Assignment => (7, "write `SET X=1`, or `FOR I=1,10; TYPE I`"),
            Self::SecondAssignment => (7, advice::SECOND_ASSIGNMENT),
            Self::NoOperator => {
                (8, "put an operator between two values, and a comma after each in TYPE")
            }
            Self::NoOperand => (8, advice::SIGNED_OPERAND),
            Self::NotOneExpression => (8, "write it on one line, with no statement"),
            Self::FileName => (21, "a name is 1 to 15 letters or digits"),
        }
    }
}

/// Why a command has failed, or been stopped.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum RuntimeError {
    #[error(transparent)]
    Core(#[from] CoreError),
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("there is no line {0}")]
    NoLine(LineSpec),
    #[error("there is no line or group {0} to DO")]
    NothingToDo(LineSpec),
    #[error("an answer may have only 23 characters")]
    LongAnswer,
    #[error("a typed line may have only 79 characters")]
    LongLine,
    #[error("FASIN and FACOS need a value from -1 to 1")]
    NotASine,
    #[error("FX cannot use address {0:o}: it is odd, or FOCAL's own")]
    Forbidden(u16),
    #[error("there is nothing at address {0:o} for FX to use")]
    NoDevice(u16),
    #[error("FP's operation must be 0, 1, 2 or 3")]
    PortOperation,
    #[error("{0}: {1}")]
    Image(String, ImageError),
    #[error("the program is too long for a tape image")]
    TooLongForTape,
    /// A host has asked for something that the dialect cannot name.
    #[error("cannot set {0}: it is no variable's name, or has more than two subscripts")]
    NoSuchVariable(String),
    #[error("cannot call {0:?}: it is not the number of a group or a line")]
    NotCallable(String),
    #[error("a call takes one argument, which becomes &, and not {0}")]
    ArgumentCount(usize),
    #[error("a host's call cannot change the program's text, or leave FOCAL")]
    NotInHostCall,
    #[error("QUIT has left the expression with no value")]
    QuitInExpression,
    /// Memory has run out while a call was being made.
    #[error("{}", CoreError::Memory)]
    NoRoomToCall,
    /// Memory has run out while a line was being stored.
    #[error("{}", CoreError::Memory)]
    NoRoomForText,
    #[error("control-C was typed")]
    Restart,
    #[error("the STOP key was pressed")]
    Stop,
}

impl From<MathError> for RuntimeError {
    fn from(error: MathError) -> Self {
        Self::Core(error.into())
    }
}

impl From<FileError> for RuntimeError {
    fn from(error: FileError) -> Self {
        Self::Core(error.into())
    }
}

const MESSAGES: [&str; 28] = [
    "ГОТОВНОСТЬ К РАБОТЕ",
    "НЕПРАВИЛЬНЫЙ НОМЕР СТРОКИ",
    "НЕПРАВИЛЬНОЕ ИМЯ ФУНКЦИИ\nИЛИ ИМЯ ПЕРЕМЕННОЙ",
    "НЕПАРНЫЕ СКОБКИ",
    "НЕПРАВИЛЬНАЯ КОМАНДА",
    "НЕСУЩЕСТВУЮЩИЙ НОМЕР СТРОКИ",
    "НЕСУЩЕСТВУЮЩИЙ НОМЕР ГРУППЫ ИЛИ\nНОМЕР СТРОКИ В ОПЕРАТОРЕ DO",
    "НЕПРАВИЛЬНЫЙ ФОРМАТ SET ИЛИ FOR",
    "ДВОЙНОЙ ИЛИ ОТСУТСТВУЮЩИЙ\nОПЕРАТОР В ВЫРАЖЕНИИ",
    "ПЕРЕПОЛНЕНИЕ СТЕКА",
    "ПЕРЕПОЛНЕНИЕ ПАМЯТИ ТЕКСТОМ ПРОГРАММ",
    "НЕТ МЕСТА ДЛЯ ПЕРЕМЕННЫХ",
    "ПОРЯДОК БОЛЬШЕ Е+-38",
    "ЗАПРЕЩЕННЫЙ АДРЕС ШИНЫ\nВ ОПЕРАТОРЕ FX",
    "ПОПЫТКА ДЕЛЕНИЯ НА НУЛЬ",
    "ПОПЫТКА ВОЗВЕДЕНИЯ В\nОТРИЦАТЕЛЬНУЮ СТЕПЕНЬ",
    "СЛИШКОМ МНОГО СИМВОЛОВ\nВО ВХОДНЫХ ДАННЫХ",
    "КОРЕНЬ КВАДРАТНЫЙ ИЗ\nОТРИЦАТЕЛЬНОГО ЧИСЛА",
    "ПЕРЕПОЛНЕНИЕ ВХОДНОГО БУФЕРА",
    "ЛОГАРИФМ НУЛЯ ИЛИ\nОТРИЦАТЕЛЬНОГО ЧИСЛА",
    "В ФУНКЦИИ FASIN ИЛИ FACOS\nАРГУМЕНТ ПО МОДУЛЮ БОЛЬШЕ 1",
    "НЕПРАВИЛЬНОЕ ИМЯ ФАЙЛА",
    "ОШИБКА КОНТРОЛЬНОЙ СУММЫ",
    "ОШИБКА ДЛИНЫ ФАЙЛА",
    "ОСТАНОВ ПО ПРЕРЫВАНИЮ ОПЕРАТОРА",
    "ОСТАНОВ ПО КЛАВИШЕ СТОП",
    "НЕСУЩЕСТВУЮЩЕЕ УСТРОЙСТВО",
    "НЕПРАВИЛЬНЫЙ КОД ОПЕРАЦИИ\nВ ФУНКЦИИ FP",
];

impl RuntimeError {
    /// The ROM's number. Errors that the BK did not have take the nearest one.
    fn number(&self) -> Option<u8> {
        Some(match self {
            Self::Restart => 0,
            Self::Syntax(error) => error.number_and_advice().0,
            Self::NoSuchVariable(_) => 2,
            Self::NoLine(_) => 5,
            Self::NothingToDo(_) | Self::NotCallable(_) => 6,
            Self::ArgumentCount(_) => 3,
            Self::NotInHostCall | Self::QuitInExpression => 4,
            Self::NoRoomToCall => 9,
            Self::NoRoomForText => 10,
            Self::Forbidden(_) => 13,
            Self::LongAnswer => 16,
            Self::LongLine => 18,
            Self::NotASine => 20,
            Self::Image(..) => 22,
            Self::TooLongForTape => 23,
            Self::Stop => 25,
            Self::NoDevice(_) => 26,
            Self::PortOperation => 27,
            Self::Core(error) => match error {
                CoreError::InputEnded => return None,
                CoreError::NoSuchLine(_) => 5,
                CoreError::Depth(_) | CoreError::Nesting(_) => 9,
                CoreError::SourceSize(_) => 10,
                CoreError::Memory | CoreError::Registers => 11,
                CoreError::Math(MathError::DivisionByZero) => 14,
                CoreError::Math(MathError::Power) => 15,
                CoreError::Math(MathError::NegativeRoot) => 17,
                CoreError::Math(MathError::Logarithm) => 19,
                CoreError::Math(_) => 12,
                CoreError::LineLength(_) | CoreError::InputOverflow(_) => 18,
                CoreError::File(FileError::Damaged { .. }) => 22,
                CoreError::File(_) => 24,
                CoreError::Host { .. } => 26,
                _ => 25,
            },
        })
    }

    /// What the ROM prints for the error, which arose in `line`.
    pub(super) fn message(&self, line: LineSpec) -> Option<String> {
        let number = self.number()?;
        Some(format!("?{number:02} AT{} \n{}", line.listed(), MESSAGES[usize::from(number)]))
    }

    /// Describes the error for a host.
    pub(super) fn report(&self, line: LineSpec, location: Option<Location>) -> Report {
        let plain = |kind| Report::new(kind, self);
        let arithmetic = |explanation| Report::new(ErrorKind::Arithmetic, explanation);
        let report = match self {
            Self::Syntax(error) => {
                plain(ErrorKind::Syntax).advise(Some(error.advice(location.as_ref())))
            }
            Self::NoLine(_) | Self::NothingToDo(_) => {
                plain(ErrorKind::Undefined).advise(Some(advice::NO_SUCH_LINE))
            }
            Self::Core(CoreError::NoSuchLine(Target::Exactly(number))) => {
                Self::NoLine((*number).into()).report(line, None)
            }
            Self::Core(CoreError::Math(MathError::Overflow)) => {
                arithmetic("a number's size must be from about 1.5E-39 to 1.7E38, or zero")
            }
            Self::Core(CoreError::Math(MathError::Power)) => {
                arithmetic("a power must be a whole number from 0 to 32767")
                    .advise(Some("for a root, use FSQT(X), or FEXP(FLOG(X)/N)"))
            }
            Self::Core(error) => Report::from(error),
            Self::NoRoomToCall | Self::NoRoomForText => Report::from(&CoreError::Memory),
            Self::NoSuchVariable(_) | Self::NotCallable(_) => plain(ErrorKind::Undefined),
            Self::ArgumentCount(_)
            | Self::NotInHostCall
            | Self::QuitInExpression
            | Self::Forbidden(_)
            | Self::NoDevice(_)
            | Self::PortOperation => plain(ErrorKind::Misuse),
            // These are the BK's own sizes. No host can raise them, so they name none of its limits.
            Self::LongAnswer | Self::LongLine | Self::TooLongForTape => plain(ErrorKind::Limit),
            Self::NotASine => plain(ErrorKind::Arithmetic),
            Self::Image(..) => plain(ErrorKind::File),
            Self::Restart | Self::Stop => plain(ErrorKind::Interrupted),
        };
        let message =
            self.message(line).unwrap_or_default().replace(" \n", "\n").replace('\n', " ");
        let place = line.is_line().then(|| format!("line {line}"));
        Report { message, location, place, ..report }
    }
}
