/** Programs as users write them. They are compiled against Spark, and only ever run by submit. */
package jobs;
