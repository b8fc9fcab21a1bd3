# debian: antlr4
# A parser generator, and then the parser that it has written.
cat > Sums.g4 <<'END'
grammar Sums;
start: sum EOF;
sum: <assoc=right> sum '^' sum | sum ('*' | '/') sum | sum ('+' | '-') sum | '(' sum ')' | NUMBER;
NUMBER: [0-9]+;
SPACE: [ \n] -> skip;
END
export CLASSPATH=.$(printf ':/usr/share/java/%s.jar' antlr4 antlr4-runtime antlr3-runtime stringtemplate4 treelayout)
java org.antlr.v4.Tool -visitor Sums.g4
cksum Sums*.java
javac Sums*.java
echo '1 + 2 * (3 - 4) ^ 5 ^ 6' | java org.antlr.v4.gui.TestRig Sums start -tree
