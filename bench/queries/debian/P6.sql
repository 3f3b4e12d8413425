-- A package can match only if something depends on a package of its source.
WITH RECURSIVE starts AS (SELECT s FROM source WHERE o IN (SELECT o FROM source WHERE s IN (SELECT o FROM depends))),
reach(x, y) AS (
  SELECT s, o FROM depends SEMI JOIN starts USING (s)
  UNION SELECT x, e.o FROM reach JOIN depends e ON e.s = y)
SELECT x, a.o AS s, y FROM reach JOIN source a ON a.s = x JOIN source b ON b.s = y AND b.o = a.o
