/* These must pass on every system, and with the stand-ins of PINNA_ONLY_POSIX. */
#include <errno.h>
#include <float.h>
#include <locale.h>
#include <time.h>
#include <unistd.h>

#include "platform/clock.h"
#include "platform/code_page.h"
#include "platform/library_lock.h"
#include "platform/processor.h"
#include "platform/system_text.h"
#include "platform/threads.h"
#include "support/check.h"

enum { THREADS = 4, TURNS = 500 };

static void skip_without_threads(void) {
#ifdef __EMSCRIPTEN__
    skip();
#endif
}

static void count_under_the_lock(void *context) {
    int *count = context;
    for (int turn = 0; turn < TURNS; turn++) {
        library_lock();
        library_lock();
        int before = *count;
        library_unlock();

        /* The outer lock must still keep the others out. */
        if (turn % 100 == 0)
            thread_yield();
        *count = before + 1;
        library_unlock();
    }
}

TEST(threads_run_with_any_stack_and_the_library_lock_keeps_them_apart) {
    skip_without_threads();
    const size_t stack_bytes[THREADS] = {0, 1, 1 << 20, 4 << 20};
    thread *threads[THREADS];
    int count = 0;

    for (size_t i = 0; i < THREADS; i++) {
        threads[i] = thread_start(count_under_the_lock, &count, stack_bytes[i]);
        assert_non_null(threads[i]);
    }
    for (size_t i = 0; i < THREADS; i++)
        thread_join(threads[i]);
    thread_join(NULL);

    assert_int_equal(count, THREADS * TURNS);
}

TEST(a_semaphore_counts_its_posts) {
    semaphore *signal = semaphore_create();
    assert_non_null(signal);
    assert_false(semaphore_try_wait(signal));

    for (int i = 0; i < 3; i++)
        semaphore_post(signal);
    semaphore_wait(signal);
    assert_true(semaphore_try_wait(signal));
    assert_true(semaphore_try_wait(signal));
    assert_false(semaphore_try_wait(signal));

    semaphore_destroy(signal);
    semaphore_destroy(NULL);
}

typedef struct exchange {
    semaphore *asked;
    semaphore *answered;
    int value;
} exchange;

static void double_each_value(void *context) {
    exchange *self = context;
    for (int turn = 0; turn < TURNS; turn++) {
        semaphore_wait(self->asked);
        self->value *= 2;
        semaphore_post(self->answered);
    }
}

TEST(a_semaphore_holds_a_thread_until_it_is_posted) {
    skip_without_threads();
    exchange shared = {.asked = semaphore_create(), .answered = semaphore_create()};
    thread *other = thread_start(double_each_value, &shared, 0);
    assert_non_null(other);

    int right_answers = 0;
    for (int turn = 1; turn <= TURNS; turn++) {
        shared.value = turn;
        semaphore_post(shared.asked);
        semaphore_wait(shared.answered);
        if (shared.value == 2 * turn)
            right_answers++;
    }
    thread_join(other);
    semaphore_destroy(shared.asked);
    semaphore_destroy(shared.answered);

    assert_int_equal(right_answers, TURNS);
}

TEST(the_core_count_is_within_what_the_machine_has) {
#ifdef _WIN32
    const char *cores = getenv("NUMBER_OF_PROCESSORS");
    assert_non_null(cores);
    assert_in_range(processor_core_count(), 1, strtoul(cores, NULL, 10));
#else
    assert_in_range(processor_core_count(), 1, sysconf(_SC_NPROCESSORS_CONF));
#endif
}

TEST(denormals_are_flushed_until_they_are_restored) {
#if defined(__x86_64__) || defined(__aarch64__)
    volatile float smallest = FLT_MIN;
    uint64_t before = denormals_flush();
    volatile float flushed = smallest / 4;
    denormals_restore(before);

    assert_true(flushed == 0);
    assert_true(smallest / 4 > 0);
#else
    skip();
#endif
}

TEST(an_errno_is_given_in_the_words_of_the_system) {
    char words[128];
    system_error_text(ENOENT, words, sizeof words);
    assert_string_equal(words, strerror(ENOENT));

    system_error_text(123456, words, sizeof words);
    assert_true(strlen(words) > 0);

    memset(words, 'x', sizeof words);
    system_error_text(ENOENT, words, 4);
    assert_int_equal(strlen(words), 3);
    assert_int_equal(words[4], 'x');
}

static int format_in_c_locale(char *out, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = c_locale_vsnprintf(out, size, format, arguments);
    va_end(arguments);
    return length;
}

TEST(numbers_have_a_point_under_a_comma_locale_which_is_left_in_place) {
    if (!choose_comma_locale())
        skip();

    char ours[16];
    char hosts[16];
    int length = format_in_c_locale(ours, sizeof ours, "%.2f", 1.5);
    snprintf(hosts, sizeof hosts, "%.2f", 1.5);

    char mixed[64];
    format_in_c_locale(mixed, sizeof mixed, "%s,%6.*f,%zu,%% e,%g,%.1e", "a,b", 2, -0.25, (size_t)7,
                       2.5, 1500.0);
    char cut[6] = "xxxxx";
    int uncut_length = format_in_c_locale(cut, 4, "%.1f,%.1f", 0.5, 1.5);
    setlocale(LC_NUMERIC, "C");

    assert_int_equal(length, 4);
    assert_string_equal(ours, "1.50");
    assert_string_equal(hosts, "1,50");
    assert_string_equal(mixed, "a,b, -0.25,7,% e,2.5,1.5e+03");
    assert_memory_equal(cut, "0.5\0x", 5);
    assert_int_equal(uncut_length, 7);
}

TEST(a_silent_stream_takes_text_and_is_not_the_terminal) {
    FILE *stream = silent_stream_open();
    assert_non_null(stream);
    assert_true(stream != stdout && stream != stderr);
    assert_int_equal(fprintf(stream, "unseen"), 6);
    assert_int_equal(fclose(stream), 0);
}

TEST(a_code_page_has_its_published_characters) {
    uint16_t characters[128];
    assert_false(code_page_read("no such page", characters));
    assert_false(code_page_read("UTF-16", characters));

    /* A system without iconv knows no page at all. */
    if (!code_page_read("ISO-8859-1", characters))
        skip();
    for (size_t i = 0; i < 128; i++)
        assert_int_equal(characters[i], 0x80 + i);

    assert_true(code_page_read("WINDOWS-1252", characters));
    assert_int_equal(characters[0x80 - 0x80], 0x20AC); /* the euro sign */
    assert_int_equal(characters[0x9C - 0x80], 0x0153); /* the ligature oe */
}

TEST(the_clock_never_goes_back_and_counts_a_sleep) {
    double last_s = clock_now_s();
    for (int i = 0; i < 1000; i++) {
        double now_s = clock_now_s();
        assert_true(now_s >= last_s);
        last_s = now_s;
    }

    clock_sleep_s(0.02);
    assert_above(clock_now_s() - last_s, 0.019);
}

TEST(the_date_is_the_present_one_in_utc) {
    /* time() may lag a finer clock by a moment. */
    char date[CLOCK_DATE_BYTES];
    time_t before = time(NULL);
    clock_write_date(date);
    time_t after = time(NULL) + 1;

    bool is_present = false;
    for (time_t second = before; second <= after; second++) {
        char wanted[CLOCK_DATE_BYTES];
        strftime(wanted, sizeof wanted, "%Y-%m-%d %H:%M:%S", gmtime(&second));
        if (strcmp(date, wanted) == 0)
            is_present = true;
    }
    assert_true(is_present);
}

RUN_TESTS(CASE(threads_run_with_any_stack_and_the_library_lock_keeps_them_apart),
          CASE(a_semaphore_counts_its_posts), CASE(a_semaphore_holds_a_thread_until_it_is_posted),
          CASE(the_core_count_is_within_what_the_machine_has),
          CASE(denormals_are_flushed_until_they_are_restored),
          CASE(an_errno_is_given_in_the_words_of_the_system),
          CASE(numbers_have_a_point_under_a_comma_locale_which_is_left_in_place),
          CASE(a_silent_stream_takes_text_and_is_not_the_terminal),
          CASE(a_code_page_has_its_published_characters),
          CASE(the_clock_never_goes_back_and_counts_a_sleep),
          CASE(the_date_is_the_present_one_in_utc))
