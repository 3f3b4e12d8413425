WITH RECURSIVE above(part, parent) AS (
  SELECT s, o FROM hypernym SEMI JOIN partOf USING (s)
  UNION SELECT part, e.o FROM above JOIN hypernym e ON e.s = parent)
SELECT part, p.o AS whole, parent FROM partOf p JOIN hypernym h ON h.s = p.o JOIN above ON part = p.s AND parent = h.o
