-- An edge on a cycle has an edge before it and one after it. Four rounds of dropping the others leave few.
WITH RECURSIVE e1 AS MATERIALIZED (FROM depends WHERE s IN (SELECT o FROM depends) AND o IN (SELECT s FROM depends)),
e2 AS MATERIALIZED (FROM e1 WHERE s IN (SELECT o FROM e1) AND o IN (SELECT s FROM e1)),
e3 AS MATERIALIZED (FROM e2 WHERE s IN (SELECT o FROM e2) AND o IN (SELECT s FROM e2)),
e4 AS MATERIALIZED (FROM e3 WHERE s IN (SELECT o FROM e3) AND o IN (SELECT s FROM e3)),
reach(x, y) AS (
  SELECT s, o FROM e4
  UNION SELECT x, e.o FROM reach JOIN e4 e ON e.s = y)
SELECT x FROM reach WHERE x = y
