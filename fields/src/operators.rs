//! Operators on owned and borrowed operands, from one definition on references.

/// Given `impl Op<&Right> for &Left`, adds the three forms with owned operands.
macro_rules! forward_operator {
    ($operator:ident, $method:ident, $left:ty, $right:ty, $output:ty) => {
        impl $operator<$right> for $left {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $operator::$method(&self, &other)
            }
        }

        impl $operator<&$right> for $left {
            type Output = $output;

            fn $method(self, other: &$right) -> $output {
                $operator::$method(&self, other)
            }
        }

        impl $operator<$right> for &$left {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $operator::$method(self, &other)
            }
        }
    };
}

pub(crate) use forward_operator;
