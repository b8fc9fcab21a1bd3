# debian: clojure
# A Lisp that compiles each form to a class, with transactions across threads.
cat > sample.clj <<'END'
(defprotocol Shape (area [shape]))
(defrecord Square [side] Shape (area [_] (* side side)))
(println (reduce + (pmap (comp area ->Square) (range 2000))))
(def accounts (vec (repeatedly 4 #(ref 100))))
(defn transfer [n] (dosync (alter (accounts (mod n 4)) - n) (alter (accounts (mod (* n n) 3)) + n)))
(run! deref (doall (for [thread (range 4)] (future (dotimes [n 2000] (transfer n))))))
(println (map deref accounts))
(def fibonacci (lazy-cat [0N 1N] (map + fibonacci (rest fibonacci))))
(println (nth fibonacci 300) (try ((fn deep [n] (inc (deep n))) 0) (catch StackOverflowError _ :overflow)))
(shutdown-agents)
END
java -cp /usr/share/java/clojure.jar clojure.main sample.clj
