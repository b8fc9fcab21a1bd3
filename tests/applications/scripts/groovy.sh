# debian: groovy
# A dynamic language that works by reflection, generated call sites and changes to its metaclasses.
cat > sample.groovy <<'END'
@groovy.transform.Canonical class Point { int x, y; Point plus(Point other) { new Point(x + other.x, y + other.y) } }
class Echo { def methodMissing(String name, arguments) { "$name$arguments" } }
Integer.metaClass.twice = { -> delegate * 2 }
println((1..20000).collect { new Point(it.twice(), it % 7) }.sum())
println new Echo().anything(1, 'two')
println groovy.json.JsonOutput.toJson([words: 'a bb cc d'.split().groupBy { it.size() }])
try { assert [1, 2].sum() == 4 } catch (AssertionError error) { println error.message }
END
groovy sample.groovy
