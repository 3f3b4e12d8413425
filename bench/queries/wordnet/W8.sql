WITH RECURSIVE nouns(noun) AS (
  SELECT s FROM hypernym WHERE o = id('wn:n00021939')
  UNION SELECT e.s FROM nouns JOIN hypernym e ON e.o = noun),
above(noun, verb, top) AS (
  SELECT noun, d.o, d.o FROM nouns JOIN derivation d ON d.s = noun SEMI JOIN type t ON t.s = d.o AND t.o = id('wn:Verb')
  UNION SELECT noun, verb, e.o FROM above JOIN hypernym e ON e.s = top)
SELECT noun, verb, top FROM above
