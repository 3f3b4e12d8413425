WITH RECURSIVE kinds(class) AS (
  SELECT id('wn:n00007846')
  UNION SELECT e.s FROM kinds JOIN hypernym e ON e.o = class)
SELECT i.s AS x, l.o AS name FROM kinds JOIN instanceOf i ON i.o = class JOIN label l ON l.s = i.s
