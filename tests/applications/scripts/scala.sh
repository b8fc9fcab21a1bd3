# debian: scala
# A large compiler that is written in its own language, and then what it has compiled.
cat > Sample.scala <<'END'
sealed trait Term
case class Number(value: BigInt) extends Term
case class Product(factors: List[Term]) extends Term

object Sample extends App {
  def evaluate(term: Term): BigInt = term match {
    case Number(value) => value
    case Product(factors) => factors.map(evaluate).product
  }
  println(evaluate(Product(for (n <- (1 to 30).toList if n % 3 != 0) yield Number(n))))
  println((1 to 100000).par.map(_ % 9).sum)
}
END
scalac -nobootcp -usejavacp Sample.scala
cksum ./*.class
java -cp .:/usr/share/java/scala-library.jar Sample
