# debian: libsaxonhe-java
# An XQuery processor.
cat > primes.xq <<'END'
declare namespace math = "http://www.w3.org/2005/xpath-functions/math";
<primes>{
  for $n in 2 to 5000
  where every $d in 2 to xs:integer(math:sqrt($n)) satisfies $n mod $d != 0
  group by $last := $n mod 10
  order by count($n) descending, $last
  return <ending digit="{$last}" mean="{format-number(avg($n), '0.00')}">{format-integer(count($n), 'w')}</ending>
}</primes>
END
java -cp /usr/share/java/Saxon-HE.jar net.sf.saxon.Query primes.xq '!indent=yes'
