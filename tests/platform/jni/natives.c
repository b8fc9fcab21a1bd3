// Uses each group of JNI functions, and prints through Java so that the lines stay in order.

#include <errno.h>
#include <jni.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define JNI(function, ...) (*env)->function(env __VA_OPT__(, ) __VA_ARGS__)
#define NATIVE(type, name, ...) JNIEXPORT type JNICALL Java_Natives_##name(JNIEnv *env, jclass owner __VA_OPT__(, ) __VA_ARGS__)

static JavaVM *vm;
static jclass natives;

static jmethodID static_method(JNIEnv *env, const char *name, const char *descriptor) {
  return JNI(GetStaticMethodID, natives, name, descriptor);
}

static void show(JNIEnv *env, jobject value) {
  JNI(CallStaticVoidMethod, natives, static_method(env, "show", "(Ljava/lang/Object;)V"), value);
}

static void say(JNIEnv *env, const char *format, ...) {
  char line[256];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  show(env, JNI(NewStringUTF, line));
}

static void show_exception(JNIEnv *env) {
  jthrowable exception = JNI(ExceptionOccurred);
  JNI(ExceptionClear);
  show(env, exception);
}

static void collect_garbage(JNIEnv *env) {
  jclass system = JNI(FindClass, "java/lang/System");
  JNI(CallStaticVoidMethod, system, JNI(GetStaticMethodID, system, "gc", "()V"));
}

static jint registered(JNIEnv *env, jclass owner) { return 99; }

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *loader, void *reserved) {
  JNIEnv *env;
  vm = loader;
  (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_10);
  natives = JNI(NewGlobalRef, JNI(FindClass, "Natives"));
  JNINativeMethod method = {"registered", "()I", registered};
  return JNI(RegisterNatives, natives, &method, 1) == JNI_OK ? JNI(GetVersion) : JNI_ERR;
}

NATIVE(void, unregister) { JNI(UnregisterNatives, natives); }
NATIVE(jint, overloaded__I, jint x) { return x + 1; }
NATIVE(jint, overloaded___3ILjava_lang_String_2, jarray x, jstring y) {
  return JNI(GetArrayLength, x) * JNI(GetStringLength, y);
}
NATIVE(jint, gr_000f6_000dfe_11) { return 7; }
NATIVE(jboolean, nonZeroByte) { return 2; }

NATIVE(jboolean, holdsOwnLock) {
  jclass thread = JNI(FindClass, "java/lang/Thread");
  return JNI(CallStaticBooleanMethod, thread, JNI(GetStaticMethodID, thread, "holdsLock", "(Ljava/lang/Object;)Z"), owner);
}

NATIVE(jstring, manyArguments, jbyte b, jdouble d1, jchar c, jfloat f1, jshort s, jdouble d2, jint i, jdouble d3,
       jlong j, jdouble d4, jboolean z, jdouble d5, jstring l, jdouble d6, jint i2, jdouble d7, jfloat f2, jdouble d8) {
  collect_garbage(env);
  say(env, "%d %d %d %d %ld %d %d", b, c, s, i, j, z, i2);
  say(env, "%g %g %g %g %g %g %g %g %g %g", d1, f1, d2, d3, d4, d5, d6, d7, f2, d8);
  return l;
}

static jobject construct_from_list(JNIEnv *env, jclass type, jmethodID constructor, ...) {
  va_list arguments;
  va_start(arguments, constructor);
  jobject object = JNI(NewObjectV, type, constructor, arguments);
  va_end(arguments);
  return object;
}

// Passes a value from a getter to a static field, and from there back to the instance's field.
#define PASS_ROUND(Type, name, code)                                                              \
  {                                                                                               \
    jfieldID own = JNI(GetFieldID, type, name, code), shared = JNI(GetStaticFieldID, type, code, code); \
    JNI(SetStatic##Type##Field, type, shared, JNI(Call##Type##Method, object, JNI(GetMethodID, type, name, "()" code))); \
    JNI(Set##Type##Field, object, own, JNI(GetStatic##Type##Field, type, shared) + JNI(Get##Type##Field, object, own) / 2); \
  }

NATIVE(void, fieldsAndCalls) {
  jclass type = JNI(FindClass, "Natives$Values");
  jmethodID constructor = JNI(GetMethodID, type, "<init>", "(ZBCSIJFDLjava/lang/Object;)V");
  jvalue values[] = {{.z = 1}, {.b = -2}, {.c = 40000}, {.s = -4}, {.i = 5}, {.j = -6}, {.f = 7.5f}, {.d = 8.5}, {.l = type}};
  show(env, JNI(NewObjectA, type, constructor, values));
  show(env, construct_from_list(env, type, constructor, 1, -2, 40000, -4, 5, -6L, 7.5f, 8.5, type));
  jobject object = JNI(NewObject, type, constructor, 1, -2, 40000, -4, 5, 1L << 40, 7.5f, 8.5, type);
  PASS_ROUND(Boolean, "z", "Z") PASS_ROUND(Byte, "b", "B") PASS_ROUND(Char, "c", "C") PASS_ROUND(Short, "s", "S")
  PASS_ROUND(Int, "i", "I") PASS_ROUND(Long, "j", "J") PASS_ROUND(Float, "f", "F") PASS_ROUND(Double, "d", "D")
  jfieldID own = JNI(GetFieldID, type, "l", "Ljava/lang/Object;");
  JNI(SetStaticObjectField, type, JNI(GetStaticFieldID, type, "L", "Ljava/lang/Object;"), JNI(GetObjectField, object, own));
  JNI(SetObjectField, object, own, JNI(NewStringUTF, "new"));
  show(env, object);
}

NATIVE(void, dispatch, jobject derived) {
  const char *descriptor = "()Ljava/lang/String;";
  jclass base = JNI(GetSuperclass, JNI(GetObjectClass, derived)), named = JNI(FindClass, "Natives$Named");
  show(env, JNI(CallObjectMethod, derived, JNI(GetMethodID, base, "describe", descriptor)));
  show(env, JNI(CallNonvirtualObjectMethod, derived, base, JNI(GetMethodID, base, "describe", descriptor)));
  show(env, JNI(CallObjectMethod, derived, JNI(GetMethodID, base, "secret", descriptor)));
  show(env, JNI(CallObjectMethod, derived, JNI(GetMethodID, named, "name", descriptor)));
  show(env, JNI(CallObjectMethod, JNI(AllocObject, base), JNI(GetMethodID, base, "name", descriptor)));
  say(env, "%d %d %d %d", JNI(IsAssignableFrom, base, named), JNI(IsAssignableFrom, named, base),
      JNI(IsInstanceOf, derived, named), JNI(GetSuperclass, named) == NULL);
  show(env, JNI(FindClass, "[[Ljava/lang/String;"));
  show(env, JNI(GetModule, JNI(FindClass, "java/lang/Object")));
}

NATIVE(void, strings, jstring text) {
  jsize length = JNI(GetStringLength, text);
  const char *encoded = JNI(GetStringUTFChars, text, NULL);
  const jchar *units = JNI(GetStringChars, text, NULL);
  jmethodID equals = JNI(GetMethodID, JNI(GetObjectClass, text), "equals", "(Ljava/lang/Object;)Z");
  say(env, "%d %d %zu %d %d", length, JNI(GetStringUTFLength, text), strlen(encoded),
      JNI(CallBooleanMethod, text, equals, JNI(NewStringUTF, encoded)),
      JNI(CallBooleanMethod, text, equals, JNI(NewString, units, length)));
  JNI(ReleaseStringChars, text, units);
  JNI(ReleaseStringUTFChars, text, encoded);

  units = JNI(GetStringCritical, text, NULL);
  jchar third = units[2], region[2];
  JNI(ReleaseStringCritical, text, units);
  char bytes[8];
  JNI(GetStringRegion, text, 3, 2, region);
  JNI(GetStringUTFRegion, text, 1, 2, bytes);
  say(env, "%x %x %x %zu", third, region[0], region[1], strlen(bytes));
  JNI(GetStringRegion, text, 5, 2, region);
  show_exception(env);
}

NATIVE(void, arrays, jintArray numbers, jobjectArray texts) {
  jint *elements = JNI(GetIntArrayElements, numbers, NULL);
  collect_garbage(env);
  elements[0] = 10;
  JNI(ReleaseIntArrayElements, numbers, elements, JNI_COMMIT);
  elements[1] = 20;
  JNI(ReleaseIntArrayElements, numbers, elements, 0);

  jdouble written[] = {1.5, 2.5}, read[3];
  jdoubleArray doubles = JNI(NewDoubleArray, 3);
  JNI(SetDoubleArrayRegion, doubles, 1, 2, written);
  JNI(GetDoubleArrayRegion, doubles, 0, 3, read);
  say(env, "%g %g %g", read[0], read[1], read[2]);
  JNI(GetDoubleArrayRegion, doubles, 2, 2, read);
  show_exception(env);
  JNI(NewByteArray, -1);
  show_exception(env);

  jobjectArray filled = JNI(NewObjectArray, 2, JNI(FindClass, "java/lang/String"), JNI(NewStringUTF, "filler"));
  show(env, JNI(GetObjectArrayElement, filled, 1));
  JNI(GetObjectArrayElement, filled, 2);
  show_exception(env);
  JNI(SetObjectArrayElement, texts, 0, owner);
  show_exception(env);
}

NATIVE(void, criticalArrays, jintArray numbers) {
  jboolean is_copy;
  jint *first = JNI(GetPrimitiveArrayCritical, numbers, &is_copy);
  jint *second = JNI(GetPrimitiveArrayCritical, numbers, NULL);
  first[2] = 30;
  jint seen = second[2];
  JNI(ReleasePrimitiveArrayCritical, numbers, second, JNI_ABORT);
  JNI(ReleasePrimitiveArrayCritical, numbers, first, 0);
  collect_garbage(env);
  say(env, "critical: copy %d, seen %d", is_copy, seen);
}

NATIVE(void, failures) {
  JNI(FindClass, "no/Such");
  show_exception(env);
  JNI(FindClass, "java.lang.String");
  show_exception(env);
  JNI(GetMethodID, natives, "toString", "()V");
  show_exception(env);
  JNI(GetMethodID, natives, "fail", "()V");
  show_exception(env);
  JNI(GetFieldID, natives, "absent", "I");
  show_exception(env);
  JNI(AllocObject, JNI(FindClass, "Natives$Named"));
  show_exception(env);
  JNI(MonitorExit, natives);
  show_exception(env);
  JNINativeMethod method = {"fail", "()V", registered};
  JNI(RegisterNatives, natives, &method, 1);
  show_exception(env);
  JNI(CallStaticVoidMethod, natives, static_method(env, "fail", "()V"));
  jthrowable thrown = JNI(ExceptionOccurred);
  JNI(ExceptionClear);
  JNI(Throw, thrown);
  jboolean was_pending = JNI(ExceptionCheck);
  show_exception(env);
  say(env, "pending: %d, then %d", was_pending, JNI(ExceptionCheck));
}

// The specification forbids this, but libraries do it, and HotSpot keeps the exception for later.
NATIVE(void, throwAndCallBack) {
  jmethodID callback = static_method(env, "callNative", "()V");
  JNI(ThrowNew, JNI(FindClass, "java/lang/ArithmeticException"), "from C");
  JNI(CallStaticVoidMethod, natives, callback);
}

NATIVE(jint, recurse, jint depth) {
  return JNI(CallStaticIntMethod, natives, static_method(env, "recurseInJava", "(I)I"), depth);
}

NATIVE(void, references) {
  jobject first = JNI(NewStringUTF, "first"), last = NULL;
  for (int count = 0; count < 200000; count++) last = JNI(NewLocalRef, first);
  JNI(PushLocalFrame, 4);
  jobject global = JNI(NewGlobalRef, JNI(NewStringUTF, "global"));
  jweak lives = JNI(NewWeakGlobalRef, global), dies = JNI(NewWeakGlobalRef, JNI(NewIntArray, 1));
  jobject survivor = JNI(PopLocalFrame, JNI(NewStringUTF, "survivor"));
  collect_garbage(env);
  show(env, last);
  show(env, survivor);
  show(env, lives);
  say(env, "cleared %d, types %d %d %d, capacity %d", JNI(IsSameObject, dies, NULL), JNI(GetObjectRefType, last),
      JNI(GetObjectRefType, global), JNI(GetObjectRefType, lives), JNI(EnsureLocalCapacity, 1000));
  JNI(DeleteWeakGlobalRef, lives);
  JNI(DeleteWeakGlobalRef, dies);
  JNI(DeleteGlobalRef, global);
}

// Each reference is deleted only once a newer one exists.
NATIVE(jint, walk, jobjectArray ring, jint steps) {
  jobject node = JNI(NewLocalRef, ring);
  for (int step = 0; step < steps; step++) {
    jobject next = JNI(GetObjectArrayElement, node, 0);
    JNI(DeleteLocalRef, node);
    node = next;
  }
  return JNI(IsSameObject, node, ring);
}

NATIVE(jobject, reflection, jobject method, jobject field) {
  jclass integer = JNI(FindClass, "java/lang/Integer");
  jmethodID length = JNI(FromReflectedMethod, method);
  jfieldID largest = JNI(FromReflectedField, field);
  say(env, "%d %d", JNI(CallIntMethod, JNI(NewStringUTF, "four"), length), JNI(GetStaticIntField, integer, largest));
  show(env, JNI(ToReflectedField, integer, largest, JNI_TRUE));
  return JNI(ToReflectedMethod, integer, JNI(GetMethodID, integer, "<init>", "(I)V"), JNI_FALSE);
}

NATIVE(jclass, define, jobject loader, jbyteArray file) {
  jbyte *bytes = JNI(GetByteArrayElements, file, NULL);
  jclass defined = JNI(DefineClass, "Natives$Defined", loader, bytes, JNI(GetArrayLength, file));
  JNI(ReleaseByteArrayElements, file, bytes, JNI_ABORT);
  return defined;
}

NATIVE(jobject, buffers, jobject direct, jobject on_heap) {
  static char memory[] = {1, 2, 3};
  say(env, "%d %ld %d %ld", *(char *)JNI(GetDirectBufferAddress, direct), JNI(GetDirectBufferCapacity, direct),
      JNI(GetDirectBufferAddress, on_heap) == NULL, JNI(GetDirectBufferCapacity, on_heap));
  return JNI(NewDirectByteBuffer, memory, sizeof memory);
}

NATIVE(jint, useStack, jint kilobytes) {
  volatile char room[kilobytes * 1024];
  for (int index = sizeof room - 1; index >= 0; index -= 1024) room[index] = 1;
  return room[1023] * kilobytes;
}

// It ends with the lock held, which detaching must release.
static void *call_from_own_thread(void *lock) {
  JNIEnv *env;
  if ((*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_10) != JNI_EDETACHED) return NULL;
  (*vm)->AttachCurrentThread(vm, (void **)&env, NULL);
  jmethodID callback = static_method(env, "fromAttachedThread", "()V");
  for (int count = 0; count < 500; count++) JNI(CallStaticVoidMethod, natives, callback);
  JNI(MonitorEnter, lock);
  (*vm)->DetachCurrentThread(vm);
  return NULL;
}

NATIVE(void, runThreads, jobject lock) {
  enum { THREADS = 4 };
  pthread_t threads[THREADS];
  jobject shared = JNI(NewGlobalRef, lock);
  for (int index = 0; index < THREADS; index++) pthread_create(&threads[index], NULL, call_from_own_thread, shared);
  for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);
  JNI(DeleteGlobalRef, shared);
}

static void run_in_own_thread(void *(*body)(void *), void *argument) {
  pthread_t thread;
  pthread_create(&thread, NULL, body, argument);
  pthread_join(thread, NULL);
}

static void detach(void *unused) {
  (*vm)->DetachCurrentThread(vm);
}

static void *attach_until_end(void *key) {
  JNIEnv *env;
  (*vm)->AttachCurrentThreadAsDaemon(vm, (void **)&env, &(JavaVMAttachArgs){JNI_VERSION_10, "ending", NULL});
  pthread_setspecific(*(pthread_key_t *)key, env);
  return NULL;
}

NATIVE(void, leaveDetachingToDestructor) {
  pthread_key_t key;
  pthread_key_create(&key, detach);
  run_in_own_thread(attach_until_end, &key);
}

static void *try_to_attach(void *status) {
  JNIEnv *env;
  *(jint *)status = (*vm)->AttachCurrentThread(vm, (void **)&env, NULL);
  detach(NULL);
  return NULL;
}

NATIVE(jint, attachAnother) {
  jint status;
  run_in_own_thread(try_to_attach, &status);
  return status;
}

NATIVE(jboolean, keepsErrno) {
  errno = ENOENT;
  for (int count = 0; count < 1000; count++) JNI(ExceptionCheck);
  return errno == ENOENT;
}

NATIVE(void, rewrite, jobject holder, jstring name, jint value, jobject text) {
  jclass type = JNI(FindClass, "Natives$Constants");
  const char *field = JNI(GetStringUTFChars, name, NULL);
  if (holder != NULL) JNI(SetIntField, holder, JNI(GetFieldID, type, field, "I"), value);
  else if (text == NULL) JNI(SetStaticIntField, type, JNI(GetStaticFieldID, type, field, "I"), value);
  else JNI(SetStaticObjectField, type, JNI(GetStaticFieldID, type, field, "Ljava/lang/Object;"), text);
  JNI(ReleaseStringUTFChars, name, field);
}
